package io.gattway.mqtt.homeassistant;

import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.layout.Field;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import io.gattway.mqtt.broker.Topics;
import io.gattway.mqtt.state.Description;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Writes this gateway's discovery messages. Ids come from addresses and field names alone, so they outlast a new alias,
 * and are the same on every gateway.
 *
 * @param mayWrite whether commands from MQTT may set fields. If not, those fields are only shown.
 */
public record Configs(Topics topics, String gatewayId, String version, boolean mayWrite) {

    static final String ID_PREFIX = "gattway_";

    private static final String COMMAND_TOPIC = "command_topic";

    private static final FieldInfo RSSI = stateField("rssi", Field.Type.NUMBER, "dBm");

    /** Those of the gateway's own state. */
    private static final List<FieldInfo> GATEWAY_FIELDS = List.of(
            stateField("problem", Field.Type.BOOLEAN, null),
            stateField("devicesOnline", Field.Type.NUMBER, null),
            stateField("lost", Field.Type.NUMBER, null));

    private static FieldInfo stateField(String name, Field.Type type, @Nullable String unit) {
        return new FieldInfo(name, type, FieldInfo.Role.STATE, unit, List.of(), null);
    }

    static String identifierOf(DeviceAddress device) {
        return ID_PREFIX + device.id();
    }

    String gatewayIdentifier() {
        return ID_PREFIX + "gateway_" + gatewayId;
    }

    Bytes ofGateway() {
        String id = gatewayIdentifier();
        ObjectNode config = skeleton(id, topics.prefix().equals("gattway") ? "Gattway" : "Gattway " + topics.prefix());
        config.withObjectProperty("device").put("model", "Gattway").put("sw_version", version);
        Map<String, ObjectNode> components = new TreeMap<>();
        for (FieldInfo field : GATEWAY_FIELDS) {
            ObjectNode component = Components.toShow(field).orElseThrow();
            add(
                    components,
                    id,
                    field.name(),
                    component.put("state_topic", topics.gateway()).put("availability_topic", topics.status()));
        }
        // It has no availability, or it would be unavailable just when it should be off.
        add(
                components,
                id,
                "connected",
                object().put("platform", "binary_sensor")
                        .put("name", "Connected")
                        .put("device_class", "connectivity")
                        .put("state_topic", topics.status())
                        .put("payload_on", "online")
                        .put("payload_off", "offline"));
        components.values().forEach(component -> component.put("entity_category", "diagnostic"));
        config.putObject("components").setAll(components);
        return Bytes.of(Json.write(config));
    }

    /** What {@code before} has beyond the description stays, since a field may not have been heard since the start. */
    Bytes ofDevice(DeviceAddress address, Description device, Config before) {
        String id = identifierOf(address);
        Optional<String> model = Optional.ofNullable(device.model()).or(() -> before.device("model"));
        ObjectNode config = skeleton(id, nameOf(address, device, model, before));
        ObjectNode own = config.withObjectProperty("device");
        model.ifPresent(known -> own.put("model", known));
        own.put("serial_number", address.toString()).put("via_device", gatewayIdentifier());
        config.put("state_topic", topics.state(address)).put("availability_mode", "all");
        Stream.of(topics.status(), topics.availability(address))
                .forEach(topic ->
                        config.withArrayProperty("availability").addObject().put("topic", topic));
        config.putObject("components").setAll(merged(address, componentsOf(address, device), before));
        return Bytes.of(Json.write(config));
    }

    private static String nameOf(DeviceAddress address, Description device, Optional<String> model, Config before) {
        boolean isUnheard = device.name() == null && device.fields().isEmpty();
        return Optional.ofNullable(device.alias())
                .or(() -> Optional.ofNullable(device.name())
                        .map(name -> Text.printable(Text.shorten(name)).strip())
                        .filter(name -> !name.isEmpty()))
                .or(() -> before.device("name").filter(any -> isUnheard))
                .or(() -> model.map(
                        known -> known + " " + address.toString().substring(12).replace(":", "")))
                .orElse(address.toString());
    }

    private ObjectNode skeleton(String id, String name) {
        ObjectNode config = object();
        config.putObject("device").put("name", name).putArray("identifiers").add(id);
        config.putObject("origin").put("name", "Gattway").put("sw_version", version);
        return config;
    }

    private Map<String, ObjectNode> componentsOf(DeviceAddress address, Description device) {
        Map<String, ObjectNode> byField = new TreeMap<>();
        device.fields().forEach(field -> Components.toShow(field).ifPresent(shown -> byField.put(field.name(), shown)));
        if (mayWrite) {
            device.writable()
                    .forEach(field -> Components.toSet(field)
                            .ifPresent(control -> byField.put(
                                    field.name(), control.put(COMMAND_TOPIC, topics.set(address, field.name())))));
        }
        byField.put(RSSI.name(), Components.toShow(RSSI).orElseThrow());
        Map<String, ObjectNode> components = new TreeMap<>();
        byField.forEach((field, component) -> add(components, identifierOf(address), field, component));
        return components;
    }

    /** Home Assistant takes a component of another platform for another entity, so the key has the platform too. */
    private static void add(Map<String, ObjectNode> components, String id, String field, ObjectNode component) {
        components.put(
                component.path("platform").asString() + "_" + field, component.put("unique_id", id + "_" + field));
    }

    /** A component with nothing but its platform removes the entity. The next config must then leave it out. */
    private Map<String, ObjectNode> merged(DeviceAddress address, Map<String, ObjectNode> own, Config before) {
        Set<String> ownIds = own.values().stream().map(Config::uniqueIdOf).collect(Collectors.toSet());
        Map<String, ObjectNode> all = new TreeMap<>();
        before.components().forEach((key, old) -> {
            String field = key.substring(
                    Math.min(key.length(), old.path("platform").asString().length() + 1));
            boolean isControl = old.has(COMMAND_TOPIC);
            if (ownIds.contains(Config.uniqueIdOf(old))
                    || (isControl && !mayWrite)
                    || !Components.SAFE_NAME.matcher(field).matches()) {
                old.retain("platform");
            } else if (isControl) {
                old.put(COMMAND_TOPIC, topics.set(address, field));
            }
            all.put(key, old);
        });
        all.putAll(own);
        return all;
    }

    private static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }
}
