package io.gattway.cli.text;

import static java.util.stream.Collectors.joining;

import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import io.gattway.cli.model.Update;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** An event as one line for people. A type that is new to it gets its fields listed. */
public record EventText(ValueText values) {

    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("HH:mm:ss.SSS").withZone(ZoneId.systemDefault());
    private static final Set<String> SHOWN_APART =
            Set.of("id", "type", "at", "device", "path", "hex", "decoded", "decodeError");

    /** For a stream of one characteristic, where the device and the path go without saying. */
    public String brief(JsonNode event) {
        String type = JsonTrees.text(event, "type");
        return line(time(event), type.equals("notification") ? "" : type, details(event));
    }

    public String full(JsonNode event) {
        return line(
                time(event),
                JsonTrees.text(event, "device"),
                JsonTrees.text(event, "type"),
                Target.shorten(JsonTrees.text(event, "path")),
                details(event));
    }

    private String details(JsonNode event) {
        if (JsonTrees.text(event, "type").equals("gap")) {
            String missed = event.hasNonNull("missed") ? JsonTrees.text(event, "missed") : "unknown";
            return line("events lost: %s (%s)".formatted(missed, JsonTrees.text(event, "reason")), explanation(event));
        }
        if (JsonTrees.text(event, "type").equals("firmware")) {
            return FirmwareText.summary(new Update(event));
        }
        String fields = event.propertyStream()
                .filter(field -> !SHOWN_APART.contains(field.getKey()) && saysSomething(field.getValue()))
                .map(field -> field.getKey() + "=" + plain(field.getValue()))
                .collect(joining(" "));
        return line(event.has("hex") ? values.of(event) : values.meaning(event), fields, explanation(event));
    }

    /** The reasons that come of a fleet do not speak for themselves. */
    private static String explanation(JsonNode event) {
        return switch (JsonTrees.text(event, "reason")) {
            case "gateway-lost" ->
                event.hasNonNull("gateway")
                        ? "The stream from the gateway %s broke off.".formatted(JsonTrees.text(event, "gateway"))
                        : "The stream from the device's gateway broke off.";
            case "moved" -> "The device is passing to another gateway.";
            default -> "";
        };
    }

    private static boolean saysSomething(JsonNode value) {
        return value.isContainer() ? !value.isEmpty() : !value.isNull();
    }

    private static String plain(JsonNode value) {
        if (value.isArray()) {
            return value.valueStream().map(EventText::plain).collect(joining(","));
        }
        if (value.isObject()) {
            return value.propertyStream()
                    .map(entry -> entry.getKey() + ":" + plain(entry.getValue()))
                    .collect(joining(","));
        }
        return value.isString() && value.asString().matches("[\\w:.-]+") ? value.asString() : value.toString();
    }

    private static String time(JsonNode event) {
        return JsonTrees.time(event, "at").map(TIME::format).orElse("");
    }

    private static String line(String... parts) {
        return Arrays.stream(parts).filter(part -> !part.isEmpty()).collect(joining("  "));
    }
}
