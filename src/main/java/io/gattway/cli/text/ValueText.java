package io.gattway.cli.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.terminal.Terminal;
import io.gattway.gatt.Text;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/** Values for people: their bytes, and what they mean. */
public final class ValueText {

    /** The units that the API fixes for these names. */
    private static final Map<String, String> FIXED_UNITS = Map.of(
            "temperature", "°C", "humidity", "%", "pressure", "Pa", "battery", "%", "voltage", "V", "heartRate", "bpm");

    /** Any one byte would too often pass for a letter. */
    private static final int SHORTEST_TEXT = 2;

    private final Terminal terminal;
    private final Map<String, String> units = new HashMap<>();

    /** With no units, since a profile may give any field another than the usual one. */
    public ValueText(Terminal terminal) {
        this.terminal = terminal;
    }

    /** With the units of an attribute or a device. Where a profile gives it some, no other field has one. */
    public ValueText(Terminal terminal, JsonNode described) {
        this(terminal);
        if (!described.path("units").isObject()) {
            units.putAll(FIXED_UNITS);
        }
        described.path("units").forEachEntry((field, unit) -> units.put(field, unit.asString()));
    }

    /** For anything with {@code hex}. */
    public String of(JsonNode value) {
        String hex = JsonTrees.text(value, "hex");
        if (hex.isEmpty()) {
            return "(empty)";
        }
        String meaning = meaning(value);
        return (hex + "  " + (meaning.isEmpty() ? asText(hex) : meaning)).stripTrailing();
    }

    /** For anything with {@code decoded} or {@code decodeError}. It is empty with neither. */
    public String meaning(JsonNode value) {
        String fields = value.path("decoded")
                .propertyStream()
                .map(field -> field.getKey() + ": " + field.getValue() + unitOf(field.getKey()))
                .collect(joining(", "));
        String error = JsonTrees.text(value, "decodeError");
        if (error.isEmpty()) {
            return fields;
        }
        return fields.isEmpty() ? "(not decoded: " + error + ")" : fields + " (" + error + ")";
    }

    private String unitOf(String field) {
        String unit = units.get(field);
        if (unit == null) {
            return "";
        }
        boolean showable = terminal.safe(unit).equals(unit);
        return " "
                + (showable
                        ? unit
                        : unit.replace("°", "deg")
                                .replace("²", "^2")
                                .replace('·', '*')
                                .replace('µ', 'u'));
    }

    /** The bytes as a quoted string, if they look like one. */
    private static String asText(String hex) {
        try {
            String text = UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(HexFormat.of().parseHex(hex)))
                    .toString();
            String words = text.replaceAll("[\\r\\n\\t]", " ");
            return text.length() >= SHORTEST_TEXT && Text.printable(words).equals(words)
                    ? StringNode.valueOf(text).toString()
                    : "";
        } catch (CharacterCodingException e) {
            return "";
        }
    }
}
