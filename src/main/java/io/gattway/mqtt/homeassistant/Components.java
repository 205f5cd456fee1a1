package io.gattway.mqtt.homeassistant;

import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.field.FieldInfo.Role;
import io.gattway.codec.field.FieldSource;
import io.gattway.codec.layout.Field;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Makes the entity of each field, which device-based discovery calls a component. */
final class Components {

    /** A field's name is put into templates and topics. A plug-in's can be anything, and then gets no entity. */
    static final Pattern SAFE_NAME = Pattern.compile("[A-Za-z]\\w{0,79}");

    /** These tell of the device itself, and not of what it is there for. */
    private static final Pattern DIAGNOSTIC = Pattern.compile(
            "rssi|battery|batteryLow|txPower|uptime|interval|deviceType|unknownObject|flags|.*Flags|.*Revision");

    /** Their average means nothing. */
    private static final Pattern NOT_MEASURED = Pattern.compile(
            "status|user|model|major|minor|channel|deviceType|unknownObject|flags|.*(Flags|Revision|Status|Code|Id)|buttonCount");

    private static final Map<String, String> TITLES = Map.of(
            "rssi", "Signal strength",
            "co2", "CO2",
            "pm1", "PM1",
            "pm25", "PM2.5",
            "pm4", "PM4",
            "pm10", "PM10",
            "spo2", "SpO2",
            "tvoc", "TVOC",
            "bmi", "BMI",
            "uvIndex", "UV index");

    /** A title's first letter, and one that stands alone, as an axis does. */
    private static final Pattern CAPITALS = Pattern.compile("^.|\\b[a-z]\\b");

    private static final BigDecimal FINEST_STEP = new BigDecimal("0.001");

    /** The longest state that Home Assistant takes. */
    private static final int MAX_TEXT = 255;

    private Components() {}

    /** Empty for a list, a packet's number, and a name that is not safe. */
    static Optional<ObjectNode> toShow(FieldInfo field) {
        if (!SAFE_NAME.matcher(field.name()).matches() || field.role() == Role.COUNTER) {
            return Optional.empty();
        }
        if (field.role() == Role.EVENT) {
            return Optional.of(event(field));
        }
        Optional<ObjectNode> component = switch (field.type()) {
            case NUMBER -> Optional.of(sensor(field));
            case BOOLEAN -> Optional.of(binarySensor(field));
            case TEXT -> Optional.of(of("sensor", field).put("value_template", textOf(field, "none")));
            case LIST -> Optional.empty();
        };
        boolean isDiagnostic =
                DIAGNOSTIC.matcher(FieldSource.kindOf(field.name())).matches() || field.role() == Role.BEACON;
        if (field.role() == Role.BEACON) {
            // Some sensors send a beacon's frame too, whose numbers never change.
            component.ifPresent(made -> made.put("enabled_by_default", false));
        }
        return component.map(made -> isDiagnostic ? made.put("entity_category", "diagnostic") : made);
    }

    /** It still lacks its command topic. */
    static Optional<ObjectNode> toSet(FieldInfo field) {
        if (!SAFE_NAME.matcher(field.name()).matches()) {
            return Optional.empty();
        }
        if (field.type() == Field.Type.BOOLEAN) {
            return Optional.of(of("switch", field)
                    .put("payload_on", "true")
                    .put("payload_off", "false")
                    .put("state_on", "True")
                    .put("state_off", "False"));
        }
        if (!field.choices().isEmpty()) {
            ObjectNode select = of("select", field);
            field.choices().stream().map(Object::toString).forEach(select.putArray("options")::add);
            return Optional.of(select);
        }
        if (field.type() == Field.Type.TEXT) {
            return Optional.of(of("text", field).put("value_template", textOf(field, "''")));
        }
        return Optional.ofNullable(field.limits())
                .filter(limits -> limits.min().compareTo(limits.max()) < 0)
                .map(limits -> number(field, limits));
    }

    /** A field that is missing renders as None, which Home Assistant shows as unknown. */
    private static ObjectNode of(String platform, FieldInfo field) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("platform", platform)
                .put("name", titleOf(field.name()))
                .put("value_template", "{{ value_json.get('%s') }}".formatted(field.name()));
    }

    private static String textOf(FieldInfo field, String ifMissing) {
        return "{{ (value_json.get('%s', %s) | string)[:%d] }}".formatted(field.name(), ifMissing, MAX_TEXT);
    }

    private static ObjectNode sensor(FieldInfo field) {
        ObjectNode sensor = withUnit(of("sensor", field), field);
        if (!NOT_MEASURED.matcher(field.name()).matches()) {
            sensor.put(
                    "state_class",
                    DeviceClasses.ofNumber(field)
                            .map(DeviceClasses.Numeric::stateClass)
                            .orElse("measurement"));
        }
        return sensor;
    }

    private static ObjectNode number(FieldInfo field, FieldInfo.Limits limits) {
        BigDecimal step = limits.step() == null ? FINEST_STEP : limits.step().max(FINEST_STEP);
        return withUnit(of("number", field), field)
                .put("min", limits.min())
                .put("max", limits.max())
                .put("step", step);
    }

    private static ObjectNode withUnit(ObjectNode component, FieldInfo field) {
        DeviceClasses.ofNumber(field).ifPresent(known -> component.put("device_class", known.deviceClass()));
        return field.unit() == null || field.unit().isBlank()
                ? component
                : component.put("unit_of_measurement", field.unit());
    }

    private static ObjectNode binarySensor(FieldInfo field) {
        Optional<String> deviceClass = DeviceClasses.ofFlag(field);
        // In that class, on means unsafe.
        boolean isInverted = deviceClass.filter("safety"::equals).isPresent();
        ObjectNode sensor = of("binary_sensor", field)
                .put("payload_on", isInverted ? "False" : "True")
                .put("payload_off", isInverted ? "True" : "False");
        deviceClass.ifPresent(known -> sensor.put("device_class", known));
        return sensor;
    }

    /** An event that is no listed word has the field's name as its type, and its value as an attribute. */
    private static ObjectNode event(FieldInfo field) {
        List<String> words = field.choices().stream()
                .filter(choice -> choice instanceof String && !choice.equals("none"))
                .map(Object::toString)
                .toList();
        String content = words.isEmpty()
                ? "{'event_type': '%1$s', 'value': value_json['%1$s']}"
                : "{'event_type': value_json['%1$s']}";
        ObjectNode event = of("event", field)
                .put(
                        "value_template",
                        ("{%% if '%1$s' in value_json %%}{{ " + content + " | tojson }}{%% endif %%}")
                                .formatted(field.name()));
        (words.isEmpty() ? List.of(field.name()) : words).forEach(event.putArray("event_types")::add);
        DeviceClasses.ofEvent(field).ifPresent(known -> event.put("device_class", known));
        return event;
    }

    /** {@code temperatureProbe1} becomes "Temperature probe 1". */
    private static String titleOf(String name) {
        String words = name.contains("_")
                ? name.replace('_', ' ')
                : name.replaceAll("(?<=[a-z])(?=[A-Z\\d])", " ").toLowerCase(Locale.ROOT);
        String title =
                CAPITALS.matcher(words).replaceAll(letter -> letter.group().toUpperCase(Locale.ROOT));
        return TITLES.getOrDefault(name, title);
    }
}
