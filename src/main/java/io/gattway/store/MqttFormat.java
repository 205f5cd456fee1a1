package io.gattway.store;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.field.FieldValues;
import io.gattway.codec.layout.Field;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.mqtt.state.PublishedStore.LastValue;
import io.gattway.mqtt.state.PublishedStore.Published;
import io.gattway.mqtt.state.PublishedStore.Remembered;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The format of {@code mqtt.json}. */
final class MqttFormat {

    private static final String KEY = "mqtt";

    private record Stored(String id, Map<String, StoredDevice> devices, List<DeviceAddress> removed) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    private record StoredDevice(
            @Nullable String name,
            boolean triggered,
            @Nullable Instant at,
            @Nullable Instant measuredAt,
            List<StoredField> fields) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    private record StoredField(
            String name,
            Field.Type type,
            FieldInfo.Role role,
            @Nullable String unit,
            @Nullable List<Object> choices,
            String origin,
            @Nullable Object value) {}

    private MqttFormat() {}

    static byte[] write(Published published) {
        Map<String, StoredDevice> devices = new TreeMap<>();
        published.devices().forEach((address, device) -> devices.put(address.toString(), stored(device)));
        return Documents.of(
                KEY,
                new Stored(
                        published.gatewayId(),
                        devices,
                        published.removed().stream().sorted().toList()));
    }

    private static StoredDevice stored(Remembered device) {
        return new StoredDevice(
                device.name(),
                device.triggered(),
                device.at(),
                device.measuredAt(),
                device.fields().stream().map(MqttFormat::stored).toList());
    }

    private static StoredField stored(LastValue last) {
        FieldInfo field = last.field();
        List<Object> choices = field.choices().isEmpty() ? null : field.choices();
        return new StoredField(
                field.name(), field.type(), field.role(), field.unit(), choices, last.origin(), last.value());
    }

    static Published read(byte[] content) {
        JsonNode root = Documents.object(Documents.open(content, KEY), KEY, "id", "devices", "removed");
        String id = Documents.text(root.path("id"), "id");
        if (!id.matches("[0-9a-f]{12}")) {
            throw GattException.invalid("id must be 12 hex digits in lower case.");
        }
        Map<DeviceAddress, Remembered> devices = new TreeMap<>();
        Documents.expect(root.path("devices"), JsonNode::isObject, "devices", "an object")
                .forEachEntry((address, device) -> devices.put(DeviceAddress.parse(address), device(device)));
        return new Published(
                id,
                devices,
                Documents.items(root.path("removed"), "removed")
                        .map(address -> DeviceAddress.parse(Documents.text(address, "A removed device")))
                        .collect(Collectors.toSet()));
    }

    private static Remembered device(JsonNode json) {
        Documents.object(json, "A device", "name", "triggered", "at", "measuredAt", "fields");
        return new Remembered(
                Documents.optionalText(json, "name").orElse(null),
                Documents.flag(json.path("triggered"), "triggered"),
                time(json, "at"),
                time(json, "measuredAt"),
                Documents.items(json.path("fields"), "fields")
                        .map(MqttFormat::field)
                        .toList());
    }

    private static @Nullable Instant time(JsonNode device, String key) {
        try {
            return Documents.optionalText(device, key).map(Instant::parse).orElse(null);
        } catch (DateTimeParseException e) {
            throw GattException.invalid(key + " must be a time, such as 2026-01-01T12:00:00.000Z.");
        }
    }

    private static LastValue field(JsonNode json) {
        Documents.object(json, "A field", "name", "type", "role", "unit", "choices", "origin", "value");
        var field = new FieldInfo(
                Documents.text(json.path("name"), "name"),
                Text.parseConstant(Field.Type.class, Documents.text(json.path("type"), "type")),
                Text.parseConstant(FieldInfo.Role.class, Documents.text(json.path("role"), "role")),
                Documents.optionalText(json, "unit").orElse(null),
                json.optional("choices").stream()
                        .flatMap(choices -> Documents.items(choices, "choices"))
                        .map(FieldValues::of)
                        .toList(),
                null);
        return new LastValue(
                field,
                Documents.text(json.path("origin"), "origin"),
                json.optional("value").map(FieldValues::of).orElse(null));
    }
}
