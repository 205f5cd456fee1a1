package io.gattway.events;

import io.gattway.codec.Meaning;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.json.Json;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads a notification or an advertisement back from its JSON, which is all that the {@link ReplayLog} keeps of it. */
final class LoggedJson {

    private LoggedJson() {}

    /** Whether {@link #read} would give an equal payload. A plug-in's fields can be of any type. */
    static boolean canRead(Payload payload) {
        return (payload instanceof Payload.Notification notified && isPlain(notified.meaning()))
                || (payload instanceof Payload.Advertised heard && isPlain(heard.meaning()));
    }

    static Payload read(byte[] bytes) {
        JsonNode json = Json.readOwn(bytes);
        DeviceAddress device = DeviceAddress.parse(json.get("device").asString());
        var meaning = new Meaning(
                json.has("decoded") ? mapOf(json.get("decoded"), LoggedJson::plainOf) : null,
                textOf(json.path("decodeError")));
        if (json.has("hex")) {
            return new Payload.Notification(device, json.get("path").asString(), bytesOf(json.get("hex")), meaning);
        }
        var report = new Advertisement(
                textOf(json.path("name")),
                numberOf(json.path("rssi")),
                numberOf(json.path("txPower")),
                json.get("serviceUuids")
                        .valueStream()
                        .map(uuid -> BleUuid.parse(uuid.asString()))
                        .toList(),
                mapOf(json.get("manufacturerData"), LoggedJson::bytesOf),
                mapOf(json.get("serviceData"), LoggedJson::bytesOf));
        return new Payload.Advertised(
                device, json.get("adapter").asString(), report, textOf(json.path("company")), meaning);
    }

    private static boolean isPlain(Meaning meaning) {
        Map<String, Object> decoded = meaning.decoded();
        if (decoded == null) {
            return true;
        }
        for (Object value : decoded.values()) {
            // Zero is left out for the sake of its sign.
            boolean isReal = value instanceof Double real && Double.isFinite(real) && real != 0;
            if (!isReal && !(value instanceof Long || value instanceof Boolean || value instanceof String)) {
                return false;
            }
        }
        return true;
    }

    private static Object plainOf(JsonNode value) {
        if (value.isNumber()) {
            return value.isIntegralNumber() ? (Object) value.longValue() : (Object) value.doubleValue();
        }
        return value.isBoolean() ? value.booleanValue() : value.asString();
    }

    private static <T> Map<String, T> mapOf(JsonNode object, Function<JsonNode, T> reader) {
        Map<String, T> map = new LinkedHashMap<>();
        object.forEachEntry((key, value) -> map.put(key, reader.apply(value)));
        return map;
    }

    private static Bytes bytesOf(JsonNode hex) {
        return Bytes.of(HexFormat.of().parseHex(hex.asString()));
    }

    private static @Nullable String textOf(JsonNode value) {
        return value.isString() ? value.asString() : null;
    }

    private static @Nullable Integer numberOf(JsonNode value) {
        return value.isNumber() ? value.intValue() : null;
    }
}
