package io.gattway.devicefile;

import io.gattway.gatt.Att;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.Declaration;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Property;
import io.gattway.gatt.Selector;
import io.gattway.gatt.Service;
import io.gattway.gatt.Text;
import io.gattway.yaml.YamlNode;
import io.gattway.yaml.YamlNode.Fields;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads a device file's services, and lays them out on handles in the file's order as a device would. */
final class ServicesParser {

    private record Placed(Fields fields, int handle, List<Placed> children) {}

    private final List<Declaration> declarations = new ArrayList<>();
    private final Map<Integer, Behaviour> behaviours = new HashMap<>();
    private int nextHandle = 1;

    ServicesParser(List<YamlNode> services) {
        List<Placed> placed = services.stream().map(this::placeService).toList();
        // Includes and answers name other attributes by path segment, which takes a numbered table.
        AttributeTable table = AttributeTable.of(new DeviceAddress(0), declarations);
        for (Placed service : placed) {
            linkIncludes(service, table);
            List<Characteristic> siblings =
                    ((Service) table.at(service.handle()).orElseThrow()).characteristics();
            service.children()
                    .forEach(characteristic ->
                            behaviours.put(characteristic.handle(), behaviour(characteristic, siblings)));
        }
    }

    List<Declaration> declarations() {
        return declarations;
    }

    Map<Integer, Behaviour> behaviours() {
        return Map.copyOf(behaviours);
    }

    private Placed placeService(YamlNode node) {
        Fields service = node.fields("uuid", "handle", "primary", "includes", "characteristics");
        int handle = takeHandles(service, 1 + service.items("includes").size());
        declarations.add(new Declaration.OfService(
                handle,
                uuidOf(service),
                service.get("primary", Text::parseBoolean).orElse(true),
                List.of()));
        return new Placed(
                service,
                handle,
                service.items("characteristics").stream()
                        .map(this::placeCharacteristic)
                        .toList());
    }

    private Placed placeCharacteristic(YamlNode node) {
        Fields characteristic = node.fields(
                "uuid",
                "handle",
                "properties",
                "hex",
                "text",
                "latency",
                "encrypted",
                "refuse",
                "cycle",
                "answer",
                "descriptors");
        int handle = takeHandles(characteristic, 2);
        Set<Property> properties = characteristic.require("properties").items().stream()
                .map(item -> item.as(text -> Text.parseConstant(Property.class, text)))
                .collect(Collectors.toSet());
        declarations.add(new Declaration.OfCharacteristic(handle, uuidOf(characteristic), properties));

        List<Fields> descriptors = characteristic.items("descriptors").stream()
                .map(item -> item.fields("uuid", "handle", "hex", "text", "latency", "encrypted", "refuse"))
                .toList();
        descriptors.forEach(descriptor -> addDescriptor(
                takeHandles(descriptor, 1),
                uuidOf(descriptor),
                behaviour(new Placed(descriptor, 0, List.of()), List.of())));
        boolean notifies = properties.contains(Property.NOTIFY) || properties.contains(Property.INDICATE);
        // A file that gives handles describes a real table, to which nothing may be added.
        if (notifies
                && characteristic.find("handle").isEmpty()
                && descriptors.stream()
                        .noneMatch(descriptor -> uuidOf(descriptor).equals(BleUuid.CLIENT_CONFIGURATION))) {
            addDescriptor(
                    takeHandles(new Fields(node, Map.of()), 1),
                    BleUuid.CLIENT_CONFIGURATION,
                    Behaviour.plain(Bytes.parseHex("0000"), false));
        }
        return new Placed(characteristic, handle, List.of());
    }

    private void addDescriptor(int handle, BleUuid uuid, Behaviour behaviour) {
        declarations.add(new Declaration.OfDescriptor(handle, uuid));
        behaviours.put(handle, behaviour);
    }

    private int takeHandles(Fields attribute, int count) {
        int handle = attribute.number("handle", 1, Att.MAX_HANDLE).orElse(nextHandle);
        if (handle < nextHandle) {
            throw attribute
                    .require("handle")
                    .error("Handles must rise through the file. The next free one is %d.".formatted(nextHandle));
        }
        if (handle + count - 1 > Att.MAX_HANDLE) {
            throw attribute.owner().error("The attributes do not fit below handle 65535.");
        }
        nextHandle = handle + count;
        return handle;
    }

    private void linkIncludes(Placed placed, AttributeTable table) {
        List<Integer> includes = placed.fields().items("includes").stream()
                .map(item -> item.as(segment -> Selector.parse(segment)
                        .pick(table.services(), "service")
                        .handle()))
                .toList();
        declarations.replaceAll(declaration ->
                declaration instanceof Declaration.OfService service && service.handle() == placed.handle()
                        ? new Declaration.OfService(service.handle(), service.uuid(), service.primary(), includes)
                        : declaration);
    }

    private static Behaviour behaviour(Placed attribute, List<Characteristic> siblings) {
        Fields fields = attribute.fields();
        Optional<Fields> refuse = fields.find("refuse").map(node -> node.fields("read", "write"));
        Behaviour.Cycle cycle = fields.find("cycle").map(ServicesParser::cycle).orElse(null);
        return new Behaviour(
                valueIn(fields)
                        .orElse(cycle == null ? Bytes.EMPTY : cycle.values().get(0)),
                fields.get("latency", Text::parseDuration).orElse(null),
                fields.get("encrypted", Text::parseBoolean).orElse(false),
                refuse.flatMap(codes -> codes.number("read", 1, 0xff)).orElse(null),
                refuse.flatMap(codes -> codes.number("write", 1, 0xff)).orElse(null),
                cycle,
                fields.find("answer")
                        .map(node -> answer(node, attribute.handle(), siblings))
                        .orElse(null));
    }

    private static Behaviour.Cycle cycle(YamlNode node) {
        Fields cycle = node.fields("every", "values");
        List<Bytes> values = cycle.require("values").items().stream()
                .map(item -> item.as(hex -> bounded(Bytes.parseHex(hex))))
                .toList();
        if (values.isEmpty()) {
            throw node.error("A cycle needs at least one value.");
        }
        return new Behaviour.Cycle(cycle.require("every").as(DeviceFileParser::period), values);
    }

    private static Behaviour.Answer answer(YamlNode node, int ownHandle, List<Characteristic> siblings) {
        Fields answer = node.fields("from", "hex", "text", "delay");
        int from = answer.get(
                        "from",
                        segment -> Selector.parse(segment)
                                .pick(siblings, "characteristic")
                                .handle())
                .orElse(ownHandle);
        if (siblings.stream().noneMatch(source -> source.handle() == from && source.canNotify())) {
            throw node.error(
                    "An answer must come from a characteristic with notify or indicate. Name one with 'from'.");
        }
        return new Behaviour.Answer(
                from,
                valueIn(answer).orElse(null),
                answer.get("delay", Text::parseDuration).orElse(Duration.ZERO));
    }

    private static Optional<Bytes> valueIn(Fields fields) {
        if (fields.find("hex").isPresent() && fields.find("text").isPresent()) {
            throw fields.require("text").error("Give 'hex' or 'text', not both.");
        }
        return fields.get("hex", hex -> bounded(Bytes.parseHex(hex)))
                .or(() -> fields.get("text", text -> bounded(Bytes.ofText(text))));
    }

    private static Bytes bounded(Bytes value) {
        if (value.length() > Att.MAX_VALUE_LENGTH) {
            throw GattException.invalid(
                    "It has %d bytes, and an attribute holds at most 512.".formatted(value.length()));
        }
        return value;
    }

    private static BleUuid uuidOf(Fields attribute) {
        return attribute.require("uuid").as(BleUuid::parse);
    }
}
