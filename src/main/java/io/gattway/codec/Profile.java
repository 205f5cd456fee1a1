package io.gattway.codec;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Att;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Selector;
import io.gattway.gatt.Service;
import io.gattway.gatt.Text;
import io.gattway.yaml.YamlNode;
import io.gattway.yaml.YamlNode.Fields;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A user's description of a kind of device: how to know it, and what its bytes mean. */
public final class Profile {

    /** What a profile says of one characteristic. */
    record Entry(
            Selector selector,
            @Nullable String name,
            @Nullable Layout layout) {}

    private record Broadcast(Function<Advertisement, @Nullable Bytes> data, Layout layout) {}

    private static final Pattern FIELD_NAME = Pattern.compile("[a-z][a-zA-Z0-9]{0,63}");

    private final List<Predicate<Subject>> conditions = new ArrayList<>();
    private final Map<BleUuid, String> serviceNames = new HashMap<>();
    private final List<Entry> entries = new ArrayList<>();
    private final List<Broadcast> broadcasts = new ArrayList<>();

    private final Routines routines;

    private Profile(Fields file) {
        routines = new Routines(file.items("setup"), file.items("watch"));
        readMatch(file.require("match"));
        file.items("services").stream()
                .map(node -> node.fields("uuid", "name"))
                .forEach(service -> serviceNames.put(
                        service.require("uuid").as(BleUuid::parse),
                        service.require("name").as(Function.identity())));
        for (YamlNode node : file.items("characteristics")) {
            Fields entry = node.fields("uuid", "name", "fields");
            entries.add(new Entry(
                    entry.require("uuid").as(Selector::parse),
                    entry.get("name", Function.identity()).orElse(null),
                    entry.find("fields").map(Profile::layout).orElse(null)));
        }
        file.items("advertisements").forEach(node -> broadcasts.add(broadcast(node)));
    }

    /** Fails with {@code invalid-request}, and a detail that gives the source, the line and the cause. */
    public static Profile parse(String source, byte[] content) {
        return new Profile(YamlNode.parse(source, content)
                .fields("match", "services", "characteristics", "advertisements", "setup", "watch"));
    }

    public Routines routines() {
        return routines;
    }

    boolean matches(Subject device) {
        return conditions.stream().allMatch(condition -> condition.test(device));
    }

    Optional<String> nameOf(Service service) {
        return Optional.ofNullable(serviceNames.get(service.uuid()));
    }

    /** A bare UUID stands for all twins. A rank counts over the whole device, as in a short path. */
    Optional<Entry> entryFor(Subject device, Attribute attribute) {
        return entries.stream()
                .filter(entry -> attribute instanceof Characteristic
                        && entry.selector().uuid().equals(attribute.uuid()))
                .filter(entry ->
                        entry.selector() instanceof Selector.Only || picks(entry.selector(), device.table(), attribute))
                .min(Comparator.comparing(entry -> entry.selector() instanceof Selector.Only));
    }

    Optional<Map<String, Object>> decode(Advertisement report) {
        return broadcasts.stream()
                .flatMap(broadcast ->
                        Stream.ofNullable(broadcast.data().apply(report)).map(broadcast.layout()::decode))
                .findFirst();
    }

    private static boolean picks(Selector selector, @Nullable AttributeTable table, Attribute attribute) {
        try {
            return table != null
                    && table.resolve(new AttributePath(null, selector, null)).equals(attribute);
        } catch (GattException absent) {
            return false;
        }
    }

    private void readMatch(YamlNode node) {
        Fields match = node.fields("name", "service", "manufacturer");
        match.get(
                        "name",
                        glob -> Pattern.compile(Arrays.stream(glob.split("\\*", -1))
                                        .map(Pattern::quote)
                                        .collect(Collectors.joining(".*")))
                                .asMatchPredicate())
                .ifPresent(fits -> conditions.add(device -> Stream.of(
                                device.name(), device.advertisement().name())
                        .filter(Objects::nonNull)
                        .anyMatch(fits)));
        match.get("service", BleUuid::parse).ifPresent(uuid -> conditions.add(device -> offers(device, uuid)));
        match.get("manufacturer", Advertisement::parseCompanyId)
                .ifPresent(id -> conditions.add(
                        device -> device.advertisement().manufacturerData().containsKey(id)));
        if (conditions.isEmpty()) {
            throw node.error("'match' needs at least one of name, service and manufacturer.");
        }
    }

    private static boolean offers(Subject device, BleUuid uuid) {
        AttributeTable table = device.table();
        return device.advertisement().mentions(uuid)
                || (table != null
                        && table.services().stream()
                                .anyMatch(service -> service.uuid().equals(uuid)));
    }

    private static Broadcast broadcast(YamlNode node) {
        Fields broadcast = node.fields("manufacturer", "service", "fields");
        Optional<String> company = broadcast.get("manufacturer", Advertisement::parseCompanyId);
        Optional<String> service = broadcast.get("service", BleUuid::parse).map(BleUuid::toString);
        if (company.isPresent() == service.isPresent()) {
            throw node.error("Give exactly one of 'manufacturer' and 'service'.");
        }
        return new Broadcast(
                report -> company.isPresent()
                        ? report.manufacturerData().get(company.get())
                        : report.serviceData().get(service.orElseThrow()),
                layout(broadcast.require("fields")));
    }

    private static Layout layout(YamlNode list) {
        List<Field> fields = new ArrayList<>();
        for (YamlNode node : list.items()) {
            Field field = field(node);
            if (fields.stream().anyMatch(other -> other.name().equals(field.name()))) {
                throw node.error("The field " + field.name() + " is given twice.");
            }
            fields.add(field);
        }
        if (fields.isEmpty()) {
            throw list.error("'fields' is empty.");
        }
        return new Layout(fields);
    }

    private static Field field(YamlNode node) {
        Fields field = node.fields("name", "offset", "type", "mask", "scale", "unit");
        String name = field.require("name").as(Function.identity());
        if (!FIELD_NAME.matcher(name).matches()) {
            throw node.error(Text.quote(name) + " is not a camelCase name of up to 64 letters and digits.");
        }
        boolean isFlag = field.require("type").as("bool"::equals);
        Format format = isFlag ? NumberFormat.of("u8") : field.require("type").as(Format::parse);
        BigDecimal scale = field.get("scale", Numbers::parse).orElse(BigDecimal.ONE);
        if (scale.signum() == 0 || (field.find("scale").isPresent() && (isFlag || !(format instanceof NumberFormat)))) {
            throw node.error("Only a number takes a scale, and not 0.");
        }
        return new Field(
                name,
                field.number("offset", 0, Att.MAX_VALUE_LENGTH - 1).orElse(0),
                format,
                field.get("mask", text -> mask(text, format)).orElse(0L),
                isFlag,
                scale,
                field.get("unit", Function.identity()).orElse(null));
    }

    private static long mask(String text, Format format) {
        long mask = text.matches("0[xX]\\p{XDigit}{1,16}") ? HexFormat.fromHexDigitsToLong(text.substring(2)) : 0;
        int width = Long.SIZE - Long.numberOfLeadingZeros(mask);
        boolean unbroken = mask != 0 && Long.bitCount(mask) == width - Long.numberOfTrailingZeros(mask);
        if (!unbroken
                || !(format instanceof NumberFormat number
                        && number.isInteger()
                        && width <= number.size() * Byte.SIZE)) {
            throw GattException.invalid("It must be one run of bits within an integer type, written like 0x0ff0.");
        }
        return mask;
    }
}
