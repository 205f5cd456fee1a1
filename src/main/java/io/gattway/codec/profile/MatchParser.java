package io.gattway.codec.profile;

import io.gattway.codec.NumberFormat;
import io.gattway.codec.Subject;
import io.gattway.codec.expression.Expression;
import io.gattway.codec.expression.PacketScope;
import io.gattway.codec.layout.BytePattern;
import io.gattway.codec.layout.Frame;
import io.gattway.codec.layout.Match;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.yaml.YamlNode;
import io.gattway.yaml.YamlNode.Fields;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a {@code match}. */
final class MatchParser {

    /** The cheap ones come first, as that is the order in which they are tried. */
    private static final List<String> PACKET_KEYS = List.of("length", "bytes", "addressAt");

    private static final List<String> DEVICE_KEYS =
            List.of("name", "service", "manufacturer", "serviceData", "manufacturerData");
    private static final Pattern LENGTHS = Pattern.compile("(\\d{1,4})(\\.\\.(\\d{1,4})?)?");

    private static final int MAX_ITEMS = 256;

    private MatchParser() {}

    static Match ofDevice(YamlNode node) {
        return read(node, DEVICE_KEYS, Set.of());
    }

    /** {@code names} are the fields that {@code when} may use. */
    static Match ofPacket(YamlNode node, Set<String> names) {
        return read(
                node,
                Stream.of(PACKET_KEYS, DEVICE_KEYS, List.of("when"))
                        .flatMap(List::stream)
                        .toList(),
                names);
    }

    /** The lengths that the value of {@code length} allows. */
    static BitSet lengths(YamlNode node) {
        var allowed = new BitSet();
        node.oneOrMore().forEach(item -> allowed.or(item.as(MatchParser::lengthRange)));
        return allowed;
    }

    private static BitSet lengthRange(String text) {
        Matcher parts = LENGTHS.matcher(text);
        if (!parts.matches()) {
            throw GattException.invalid(Text.quote(text) + " is not a length. Write it like 6, 6..9 or 6.. .");
        }
        int min = Text.parseInt(parts.group(1), 0, Frame.MAX_LENGTH);
        int open = parts.group(2) == null ? min : Frame.MAX_LENGTH;
        var range = new BitSet();
        range.set(min, 1 + (parts.group(3) == null ? open : Text.parseInt(parts.group(3), min, Frame.MAX_LENGTH)));
        return range;
    }

    private static Match read(YamlNode node, List<String> keys, Set<String> names) {
        Fields match = node.fields(keys.toArray(String[]::new));
        List<Match.Condition> conditions = keys.stream()
                .flatMap(key -> match
                        .find(key)
                        .map(value -> new Match.Condition(key, value.line(), stepsOf(value), test(key, value, names)))
                        .stream())
                .toList();
        if (conditions.isEmpty()) {
            throw node.error("'match' needs at least one of " + String.join(", ", keys) + ".");
        }
        return new Match(conditions);
    }

    private static int stepsOf(YamlNode value) {
        int items = value.isMapping()
                ? value.entries().values().stream()
                        .mapToInt(patterns -> patterns.oneOrMore().size())
                        .sum()
                : value.oneOrMore().size();
        if (items > MAX_ITEMS) {
            throw value.error("A key of 'match' may list %d things.".formatted(MAX_ITEMS));
        }
        return items;
    }

    private static BiPredicate<Subject, PacketScope> test(String key, YamlNode value, Set<String> names) {
        return switch (key) {
            case "length" -> {
                BitSet allowed = lengths(value);
                yield (device, scope) -> allowed.get(scope.packet().length());
            }
            case "bytes" -> {
                Predicate<Bytes> starts = startsWithAny(value);
                yield (device, scope) -> starts.test(scope.packet());
            }
            case "addressAt" -> {
                int offset = value.as(text -> Text.parseInt(text, 0, Frame.MAX_LENGTH));
                yield (device, scope) -> holdsAddress(scope.packet(), offset, device.address());
            }
            case "when" -> {
                Expression condition = value.as(text -> Expression.parse(text, names));
                yield (device, scope) -> condition.holds(scope);
            }
            default -> {
                Predicate<Subject> holds = deviceTest(key, value);
                yield (device, scope) -> holds.test(device);
            }
        };
    }

    private static Predicate<Subject> deviceTest(String key, YamlNode value) {
        return switch (key) {
            case "name" ->
                anyOf(
                        value,
                        Glob::of,
                        (glob, device) -> glob.matches(device.name())
                                || glob.matches(device.advertisement().name()));
            case "service" -> anyOf(value, BleUuid::parse, MatchParser::offers);
            case "manufacturer" ->
                anyOf(
                        value,
                        Advertisement::parseCompanyId,
                        (id, device) ->
                                device.advertisement().manufacturerData().containsKey(id));
            case "serviceData" -> sent(value, text -> BleUuid.parse(text).toString(), Advertisement::serviceData);
            default -> sent(value, Advertisement::parseCompanyId, Advertisement::manufacturerData);
        };
    }

    private static Predicate<Bytes> startsWithAny(YamlNode node) {
        return anyOf(node, BytePattern::parse, BytePattern::starts);
    }

    private static <I, T> Predicate<T> anyOf(YamlNode node, Function<String, I> parser, BiPredicate<I, T> test) {
        List<I> items = node.oneOrMore().stream().map(item -> item.as(parser)).toList();
        return subject -> {
            for (I item : items) {
                if (test.test(item, subject)) {
                    return true;
                }
            }
            return false;
        };
    }

    private static Predicate<Subject> sent(
            YamlNode node, UnaryOperator<String> keyParser, Function<Advertisement, Map<String, Bytes>> parts) {
        Map<String, Predicate<Bytes>> wanted = new HashMap<>();
        node.entries().forEach((key, patterns) -> wanted.put(key.as(keyParser), startsWithAny(patterns)));
        if (wanted.isEmpty()) {
            throw node.error("Give an id with the bytes that its data starts with, such as {fd3d: \"54\"}.");
        }
        return device -> wanted.entrySet().stream().allMatch(part -> {
            Bytes data = parts.apply(device.advertisement()).get(part.getKey());
            return data != null && part.getValue().test(data);
        });
    }

    private static boolean holdsAddress(Bytes packet, int offset, DeviceAddress address) {
        return Stream.of("u48le", "u48be")
                .map(order -> NumberFormat.of(order).bytesOf(address.bits()))
                .anyMatch(bytes -> packet.indexOf(bytes, offset) == offset);
    }

    private static boolean offers(BleUuid uuid, Subject device) {
        AttributeTable table = device.table();
        return device.advertisement().mentions(uuid)
                || (table != null
                        && table.services().stream()
                                .anyMatch(service -> service.uuid().equals(uuid)));
    }
}
