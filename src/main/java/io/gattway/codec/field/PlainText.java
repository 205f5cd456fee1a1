package io.gattway.codec.field;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.codec.layout.Field;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** Reads a field's value from text with no quotes, as a shell or an MQTT client sends it. */
public final class PlainText {

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private PlainText() {}

    /** What does not suit the field stays text, so that the field's own check names the fault. */
    public static JsonNode valueOf(FieldInfo field, String text) {
        String word = text.strip();
        if (field.type() == Field.Type.TEXT) {
            return NODES.stringNode(field.choices().isEmpty() ? text : word);
        }
        if (field.type() == Field.Type.BOOLEAN && word.matches("(?i)true|on|1|false|off|0")) {
            return NODES.booleanNode(word.matches("(?i)true|on|1"));
        }
        try {
            return word.isEmpty() ? NODES.stringNode(text) : Json.read(word.getBytes(UTF_8));
        } catch (GattException notJson) {
            return NODES.stringNode(word);
        }
    }
}
