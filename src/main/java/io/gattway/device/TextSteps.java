package io.gattway.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.codec.Format;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** Gives JSON's types to steps from YAML, where the hex 0100 must stay text and so every scalar has been kept as text. */
final class TextSteps {
    private static final Pattern NUMBER_OR_FLAG =
            Pattern.compile("true|false|-?(0|[1-9]\\d{0,39})(\\.\\d{1,40})?([eE][-+]?\\d{1,3})?");

    private static final Set<String> NEVER_TEXT = Set.of("force", "offset", "chunk", "length", "frame", "arguments");

    private TextSteps() {}

    /** Whether the field, of a step with this format, may hold a number or a boolean. */
    static boolean isTyped(String field, @Nullable String format) {
        return field.equals("value") ? !isFormat(format, Format.Textual.UTF8) : NEVER_TEXT.contains(field);
    }

    static boolean isFormat(@Nullable String name, Format format) {
        try {
            return name != null && Format.parse(name).equals(format);
        } catch (GattException reportedByTheParser) {
            return false;
        }
    }

    /** A number or a boolean where JSON spells one so, and else text. */
    static JsonNode typed(String text) {
        return NUMBER_OR_FLAG.matcher(text).matches()
                ? Json.read(text.getBytes(UTF_8))
                : JsonNodeFactory.instance.stringNode(text);
    }
}
