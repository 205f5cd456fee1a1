package io.gattway.cli;

import static java.util.stream.Collectors.joining;

import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** An event as one line for people. A type that is new to it gets its fields listed. */
record EventText(ValueText values) {

    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("HH:mm:ss.SSS").withZone(ZoneId.systemDefault());
    private static final Set<String> SHOWN_APART =
            Set.of("id", "type", "at", "device", "path", "hex", "decoded", "decodeError");

    /** For a stream of one characteristic, where the device and the path go without saying. */
    String brief(JsonNode event) {
        String type = Documents.text(event, "type");
        return line(time(event), type.equals("notification") ? "" : type, details(event));
    }

    String full(JsonNode event) {
        return line(
                time(event),
                Documents.text(event, "device"),
                Documents.text(event, "type"),
                Target.shorten(Documents.text(event, "path")),
                details(event));
    }

    private String details(JsonNode event) {
        if (Documents.text(event, "type").equals("gap")) {
            String missed = event.hasNonNull("missed") ? Documents.text(event, "missed") : "unknown";
            return "events lost: %s (%s)".formatted(missed, Documents.text(event, "reason"));
        }
        String fields = event.propertyStream()
                .filter(field -> !SHOWN_APART.contains(field.getKey()) && saysSomething(field.getValue()))
                .map(field -> field.getKey() + "=" + plain(field.getValue()))
                .collect(joining(" "));
        return line(event.has("hex") ? values.of(event) : values.meaning(event), fields);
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
        return Documents.time(event, "at").map(TIME::format).orElse("");
    }

    private static String line(String... parts) {
        return Arrays.stream(parts).filter(part -> !part.isEmpty()).collect(joining("  "));
    }
}
