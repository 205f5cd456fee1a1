package io.gattway.codec.profile;

import io.gattway.codec.Numbers;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.Selector;
import io.gattway.gatt.Text;
import io.gattway.yaml.YamlNode;
import io.gattway.yaml.YamlNode.Fields;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** A packet from a profile's {@code examples}, with what it should give. */
public sealed interface Example {

    /** Where it stands in the file. */
    YamlNode node();

    /**
     * What a packet should be decoded as.
     *
     * @param error a piece of the {@code decodeError}
     */
    record Expected(Map<String, YamlNode> fields, @Nullable String error) {}

    record OfAdvertisement(
            YamlNode node,
            DeviceAddress address,
            @Nullable Bytes key,
            Advertisement report,
            @Nullable String model,
            Expected expected)
            implements Example {}

    record OfValue(YamlNode node, Selector characteristic, Bytes value, Expected expected) implements Example {}

    record OfCommand(YamlNode node, String command, JsonNode arguments, Bytes expected) implements Example {}

    static Example parse(YamlNode node) {
        Set<String> given = node.byKey().keySet();
        if (given.contains("command")) {
            Fields keys = node.fields("command", "arguments", "hex");
            return new OfCommand(
                    node,
                    keys.require("command").as(Function.identity()),
                    keys.find("arguments").map(Example::json).orElseGet(JsonNodeFactory.instance::objectNode),
                    keys.require("hex").as(Bytes::parseHex));
        }
        if (given.contains("characteristic")) {
            Fields keys = node.fields("characteristic", "hex", "decoded", "error");
            return new OfValue(
                    node,
                    keys.require("characteristic").as(Selector::parse),
                    keys.require("hex").as(Bytes::parseHex),
                    expected(keys));
        }
        return advertisement(node.fields(
                "manufacturerData",
                "serviceData",
                "name",
                "serviceUuids",
                "address",
                "key",
                "model",
                "decoded",
                "error"));
    }

    private static Example advertisement(Fields keys) {
        var report = new Advertisement(
                keys.get("name", Function.identity()).orElse(null),
                null,
                null,
                keys.items("serviceUuids").stream()
                        .map(item -> item.as(BleUuid::parse))
                        .toList(),
                parts(keys, "manufacturerData", Advertisement::parseCompanyId),
                parts(keys, "serviceData", text -> BleUuid.parse(text).toString()));
        if (report.manufacturerData().isEmpty() && report.serviceData().isEmpty()) {
            throw keys.owner().error("An example needs manufacturerData, serviceData, characteristic or command.");
        }
        return new OfAdvertisement(
                keys.owner(),
                keys.get("address", DeviceAddress::parse).orElse(new DeviceAddress(0)),
                keys.get("key", Bytes::parseHex).orElse(null),
                report,
                keys.get("model", Function.identity()).orElse(null),
                expected(keys));
    }

    private static Map<String, Bytes> parts(Fields keys, String key, UnaryOperator<String> idParser) {
        Map<String, Bytes> parts = new LinkedHashMap<>();
        keys.find(key)
                .ifPresent(node ->
                        node.entries().forEach((id, data) -> parts.put(id.as(idParser), data.as(Bytes::parseHex))));
        return parts;
    }

    private static Expected expected(Fields keys) {
        return new Expected(
                keys.require("decoded").byKey(),
                keys.get("error", Function.identity()).orElse(null));
    }

    /** Arguments are flat, so one level is all that is read. */
    private static JsonNode json(YamlNode node) {
        if (!node.isMapping()) {
            return scalar(node);
        }
        ObjectNode object = JsonNodeFactory.instance.objectNode();
        node.byKey().forEach((name, value) -> object.set(name, scalar(value)));
        return object;
    }

    private static JsonNode scalar(YamlNode node) {
        String text = node.as(Function.identity());
        if (node.isPlain() && text.matches("-?\\d+(\\.\\d+)?")) {
            return JsonNodeFactory.instance.numberNode(node.as(Numbers::parse));
        }
        return node.isPlain() && text.matches("(?i)true|false")
                ? JsonNodeFactory.instance.booleanNode(Text.parseBoolean(text))
                : JsonNodeFactory.instance.stringNode(text);
    }
}
