package io.gattway.device;

import io.gattway.codec.Format;
import io.gattway.gatt.GattException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Reads steps as Spring binds them: maps of text, in which a list is a map by index. No error quotes a payload. */
final class DeclaredSteps {
    private DeclaredSteps() {}

    static @Nullable Routine parse(@Nullable List<Map<String, Object>> steps) {
        if (steps == null || steps.isEmpty()) {
            return null;
        }
        ArrayNode json = JsonNodeFactory.instance.arrayNode();
        for (Map<String, Object> step : steps) {
            try {
                json.add(stepOf(step));
            } catch (GattException e) {
                throw e.at("steps[" + json.size() + "]");
            }
        }
        try {
            return Routine.parse(json, UnaryOperator.identity());
        } catch (GattException e) {
            throw Routine.withoutPayload(e);
        }
    }

    private static ObjectNode stepOf(Map<String, Object> given) {
        Map<String, Object> fields = new LinkedHashMap<>();
        given.forEach((name, value) -> {
            if (fields.put(spelling(name), value) != null) {
                throw GattException.invalid("A field is given twice.");
            }
        });
        String format = Objects.toString(fields.get("format"), null);
        if (fields.containsKey("value") && TextSteps.isFormat(format, Format.Textual.JSON)) {
            throw GattException.invalid(
                    "The configuration cannot tell 1 from \"1\". Give the JSON as text, in quotes and with no format.");
        }
        ObjectNode step = JsonNodeFactory.instance.objectNode();
        fields.forEach((name, value) -> step.set(name, jsonOf(value, TextSteps.isTyped(name, format))));
        return step;
    }

    /** Like other settings, replyFrom may be spelt reply-from, and comes from the environment as replyfrom. */
    private static String spelling(String name) {
        return Steps.FIELDS.stream()
                .filter(name.replace("-", "")::equalsIgnoreCase)
                .findFirst()
                .orElse(name);
    }

    private static JsonNode jsonOf(Object value, boolean typed) {
        if (value instanceof Map<?, ?> fields) {
            ObjectNode object = JsonNodeFactory.instance.objectNode();
            fields.forEach((name, field) ->
                    object.set(name.toString(), jsonOf(field, typed || TextSteps.isTyped(name.toString(), null))));
            boolean isList = IntStream.range(0, object.size()).allMatch(index -> object.has(String.valueOf(index)));
            return isList
                    ? object.arrayNode()
                            .addAll(IntStream.range(0, object.size())
                                    .mapToObj(index -> object.get(String.valueOf(index)))
                                    .toList())
                    : object;
        }
        String text = value.toString();
        // Spring makes empty text of null, and leaves a placeholder that it cannot fill. Either would be written.
        if (text.isEmpty() || text.contains("${")) {
            throw GattException.invalid("A field is empty, or has a ${placeholder} that is not set.");
        }
        return typed ? TextSteps.typed(text) : JsonNodeFactory.instance.stringNode(text);
    }
}
