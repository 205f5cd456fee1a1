package io.gattway.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Finds what Home Assistant would reject, warn of or ignore in a device-based MQTT discovery message.
 *
 * <p>The rules are from home-assistant/core, under homeassistant/components: mqtt/schemas.py, {sensor,number}/const.py
 * and event/__init__.py of about 2026.8; mqtt/{discovery,entity}.py, the seven MQTT platforms' files and
 * {sensor,binary_sensor}/__init__.py of 2024 and 2025; and older mqtt/{config,util}.py. Keys that only old or only new
 * releases know are faults, and so are values that would be coerced to another type. Templates are not parsed.
 */
public final class HomeAssistantRules {
    private static final String AVAILABILITY = "availability availability_mode availability_template"
            + " availability_topic payload_available payload_not_available";
    // Releases of 2024 accept qos and encoding at the root, but do not pass them on.
    private static final String SHARED = AVAILABILITY + " state_topic command_topic qos encoding";
    private static final String ENTITY = AVAILABILITY + " platform unique_id name icon entity_picture entity_category"
            + " enabled_by_default json_attributes_topic json_attributes_template state_topic value_template qos"
            + " encoding";
    private static final String WRITABLE = " command_topic command_template optimistic retain";
    private static final String DEVICE =
            "identifiers connections name manufacturer model model_id hw_version sw_version"
                    + " serial_number via_device suggested_area configuration_url";
    private static final String BINARY_CLASSES = "battery battery_charging carbon_monoxide cold connectivity door"
            + " garage_door gas heat light lock moisture motion moving occupancy opening plug power presence problem"
            + " running safety smoke sound tamper update vibration window";
    private static final Set<String> NULLABLE = words("name device_class state_class unit_of_measurement");
    private static final Map<String, SensorClass> SENSOR_CLASSES = readSensorClasses();

    private record SensorClass(List<String> units, List<String> stateClasses) {
        boolean numeric() {
            return !stateClasses.contains("-");
        }
    }

    private final List<String> faults = new ArrayList<>();
    private final Set<String> uniqueIds = new HashSet<>();
    private String place = "root";

    private HomeAssistantRules() {}

    /** Returns each fault as "place: reason", or nothing for a sound message. */
    public static List<String> faultsOf(String topic, JsonNode config) {
        var rules = new HomeAssistantRules();
        rules.check(topic.matches("homeassistant/device(/[\\w-]+){1,2}/config"), "bad discovery topic " + topic);
        rules.message(config);
        return List.copyOf(rules.faults);
    }

    private void message(JsonNode root) {
        keys(root, SHARED + " device origin components", "device origin components");
        availability(root);
        place = "origin";
        keys(root.path("origin"), "name sw_version support_url", "name");
        place = "device";
        JsonNode device = root.path("device");
        keys(device, DEVICE, "name");
        JsonNode ids = device.path("identifiers");
        check(
                ids.isString() || !ids.isEmpty() || !device.path("connections").isEmpty(),
                "needs identifiers or connections");
        root.path("components").properties().forEach(entry -> {
            place = "components." + entry.getKey();
            // Home Assistant joins ids with spaces, and splits them again to remove a device.
            check(entry.getKey().matches("[^ ]+"), "the id is empty or has a space");
            component(entry.getValue(), root);
        });
    }

    private void component(JsonNode own, JsonNode root) {
        String platform = own.path("platform").asString("");
        String extra = switch (platform) {
            case "sensor" ->
                " device_class state_class unit_of_measurement options suggested_display_precision"
                        + " expire_after force_update last_reset_value_template";
            case "binary_sensor" -> " device_class payload_on payload_off off_delay expire_after force_update";
            case "event" -> " device_class event_types";
            case "switch" -> WRITABLE + " device_class payload_on payload_off state_on state_off";
            case "number" -> WRITABLE + " device_class unit_of_measurement min max step mode payload_reset";
            case "select" -> WRITABLE + " options";
            case "text" -> WRITABLE + " min max mode pattern";
            default -> "";
        };
        check(!extra.isEmpty(), "unknown platform '" + platform + "'");
        if (extra.isEmpty() || own.size() == 1) {
            return; // A platform alone is a removal, and inherits nothing.
        }
        keys(own, ENTITY + extra, "unique_id");
        check(!own.has("unique_id") || uniqueIds.add(text(own, "unique_id")), "unique_id is used twice");
        ObjectNode merged = (ObjectNode) own.deepCopy();
        words(SHARED).stream().filter(root::has).forEach(key -> merged.putIfAbsent(key, root.get(key)));
        availability(merged);
        require(merged, extra.startsWith(WRITABLE) ? "command_topic" : "state_topic");
        check(!own.has("value_template") || merged.has("state_topic"), "value_template needs state_topic");
        check(
                !own.has("json_attributes_template") || own.has("json_attributes_topic"),
                "json_attributes_template needs json_attributes_topic");
        oneOf(own, "entity_category", platform.endsWith("sensor") ? "diagnostic" : "diagnostic config");
        switch (platform) {
            case "sensor" -> sensor(own);
            case "binary_sensor" -> oneOf(own, "device_class", BINARY_CLASSES);
            case "event" -> event(own);
            case "switch" -> oneOf(own, "device_class", "outlet switch");
            case "number" -> number(own);
            case "select" -> options(own, "none"::equalsIgnoreCase);
            default -> textBox(own);
        }
    }

    private void availability(JsonNode node) {
        check(!node.has("availability") || !node.has("availability_topic"), "both availability and availability_topic");
        // The entries of a list bring their own payloads and template.
        for (String key : List.of("availability_template", "payload_available", "payload_not_available")) {
            check(!node.has(key) || !node.has("availability"), key + " is ignored beside availability");
        }
    }

    private void sensor(JsonNode node) {
        String name = text(node, "device_class");
        String stateClass = text(node, "state_class");
        oneOf(node, "state_class", "measurement measurement_angle total total_increasing");
        check(
                !stateClass.equals("measurement_angle")
                        || text(node, "unit_of_measurement").equals("°"),
                "measurement_angle needs the unit °");
        check(
                !node.has("last_reset_value_template") || stateClass.equals("total"),
                "last_reset_value_template needs state_class total");
        if (node.has("options")) {
            options(node, "None"::equals);
            check(name.equals("enum"), "options need device_class enum");
        }
        classAndUnit(node, kind -> true);
        SensorClass kind = SENSOR_CLASSES.get(name);
        if (kind != null) {
            check(
                    stateClass.equals("-") || kind.stateClasses().contains(stateClass),
                    "state_class " + stateClass + " does not suit " + name);
            check(kind.numeric() || !node.has("suggested_display_precision"), name + " has no display precision");
        }
    }

    private void classAndUnit(JsonNode node, Predicate<SensorClass> permitted) {
        String name = text(node, "device_class");
        String unit = text(node, "unit_of_measurement");
        SensorClass kind = SENSOR_CLASSES.get(name);
        check(!node.hasNonNull("device_class") || (kind != null && permitted.test(kind)), "bad device_class " + name);
        check(
                kind == null || kind.units().contains("*") || kind.units().contains(unit),
                "unit " + unit + " does not suit " + name);
    }

    private void event(JsonNode node) {
        require(node, "event_types");
        check(!node.path("device_class").isNull(), "an event's device_class cannot be null");
        oneOf(node, "device_class", "button doorbell motion");
        check(
                !text(node, "device_class").equals("doorbell")
                        || node.path("event_types")
                                .valueStream()
                                .anyMatch(type -> type.asString("").equals("ring")),
                "a doorbell needs the event type ring");
    }

    private void number(JsonNode node) {
        classAndUnit(node, SensorClass::numeric); // Numbers have the numeric classes of sensors.
        oneOf(node, "mode", "auto box slider");
        check(node.path("min").asDouble(0) < node.path("max").asDouble(100), "min must be below max");
        check(node.path("step").asDouble(1) >= 0.001, "step must be at least 0.001");
    }

    private void options(JsonNode node, Predicate<String> meansUnknown) {
        require(node, "options");
        for (JsonNode option : node.path("options")) {
            String value = option.asString("");
            check(
                    !value.isBlank() && value.codePointCount(0, value.length()) <= 255 && !meansUnknown.test(value),
                    "option " + option + " can never be the state");
        }
    }

    private void textBox(JsonNode node) {
        oneOf(node, "mode", "text password");
        double min = node.path("min").asDouble(0);
        double max = node.path("max").asDouble(255);
        check(
                0 <= min && min <= max && max <= 255 && min % 1 == 0 && max % 1 == 0,
                "needs whole lengths with 0 <= min <= max <= 255");
        try {
            Pattern.compile(text(node, "pattern")); // Java's syntax stands in for Python's.
        } catch (PatternSyntaxException e) {
            check(false, "bad pattern: " + e.getDescription());
        }
    }

    /** An unknown key in a component is dropped in silence; anywhere else it spoils all that contains it. */
    private void keys(JsonNode node, String known, String required) {
        require(node, required);
        node.properties().forEach(entry -> {
            String key = entry.getKey();
            JsonNode value = entry.getValue();
            if (!words(known).contains(key)) {
                check(false, "unknown key " + key);
            } else if (!(value.isNull() && NULLABLE.contains(key) && node.has("platform"))) {
                check(suits(key, value), "bad " + key + " " + value);
            }
            if (key.equals("availability") && value.isArray()) {
                value.forEach(
                        one -> keys(one, "topic payload_available payload_not_available value_template", "topic"));
            }
        });
    }

    private static boolean suits(String key, JsonNode value) {
        String text = value.isString() ? value.asString() : "";
        return switch (key) {
            case "device", "origin", "components" -> value.isObject();
            case "availability" -> listOf(value, JsonNode::isObject);
            case "availability_mode" -> words("all any latest").contains(text);
            case "identifiers" -> !text.isEmpty() || listOf(value, JsonNode::isString);
            case "connections" -> listOf(value, pair -> pair.size() == 2 && listOf(pair, JsonNode::isString));
            case "options", "event_types" -> !value.isEmpty() && listOf(value, JsonNode::isString);
            case "enabled_by_default", "force_update", "optimistic", "retain" -> value.isBoolean();
            case "expire_after", "off_delay", "suggested_display_precision" ->
                value.toString().matches("\\d+");
            case "qos" -> value.toString().matches("[012]");
            case "min", "max", "step" -> value.isNumber();
            case "icon" -> text.contains(":");
            case "entity_picture" -> text.matches("https?://[^/\\s]\\S*");
            case "configuration_url", "support_url" -> text.matches("(https?|homeassistant)://[^/\\s]\\S*");
            case "unique_id" -> !text.isEmpty();
            default -> key.endsWith("topic") ? isTopic(text, !key.equals("command_topic")) : value.isString();
        };
    }

    private static boolean isTopic(String topic, boolean wildcards) {
        String literal = wildcards ? topic.replaceAll("(?<![^/])(\\+(?![^/])|#\\z)", "") : topic;
        return !topic.isEmpty()
                && topic.getBytes(UTF_8).length <= 65_535
                && literal.matches("[^+#\\p{Cc}\\p{Cs}\\p{IsNoncharacter_Code_Point}]*");
    }

    private static boolean listOf(JsonNode value, Predicate<JsonNode> test) {
        return value.isArray() && value.valueStream().allMatch(test);
    }

    private void require(JsonNode node, String keys) {
        words(keys).stream().sorted().forEach(key -> check(node.has(key), "missing " + key));
    }

    private void oneOf(JsonNode node, String key, String values) {
        check(!node.hasNonNull(key) || words(values).contains(text(node, key)), "bad " + key + " " + text(node, key));
    }

    private void check(boolean sound, String fault) {
        if (!sound) {
            faults.add(place + ": " + fault);
        }
    }

    /** Gives "-" for an absent value, as the table of classes does. */
    private static String text(JsonNode node, String key) {
        return node.path(key).isString() ? node.path(key).asString() : "-";
    }

    private static Set<String> words(String words) {
        return Set.of(words.split(" "));
    }

    private static Map<String, SensorClass> readSensorClasses() {
        try (InputStream in = HomeAssistantRules.class.getResourceAsStream("device-classes.tsv")) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> line.split("\t"))
                    .collect(Collectors.toMap(
                            row -> row[0],
                            row -> new SensorClass(List.of(row[1].split(",")), List.of(row[2].split(",")))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
