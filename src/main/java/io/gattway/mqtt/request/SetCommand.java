package io.gattway.mqtt.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.layout.Field;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** A message to a field's own topic, which stands for the call {@code set}. */
record SetCommand(String device, String field, JsonNode value) {

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    /** {@code known} is absent where no profile has matched yet. What is not JSON is then taken for text. */
    static SetCommand of(String device, String field, Bytes payload, @Nullable FieldInfo known) {
        String text = new String(payload.toArray(), UTF_8);
        Field.Type type = known == null ? null : known.type();
        if (type == Field.Type.TEXT) {
            boolean isWord = known != null && !known.choices().isEmpty();
            return new SetCommand(device, field, NODES.stringNode(isWord ? text.strip() : text));
        }
        Optional<JsonNode> flag = type == Field.Type.BOOLEAN ? flagIn(text) : Optional.empty();
        return new SetCommand(device, field, flag.or(() -> jsonIn(payload)).orElseGet(() -> NODES.stringNode(text)));
    }

    private static Optional<JsonNode> flagIn(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true", "on", "1" -> Optional.of(NODES.booleanNode(true));
            case "false", "off", "0" -> Optional.of(NODES.booleanNode(false));
            default -> Optional.empty();
        };
    }

    private static Optional<JsonNode> jsonIn(Bytes payload) {
        try {
            return Optional.of(Json.read(payload.toArray())).filter(json -> !json.isMissingNode());
        } catch (GattException notJson) {
            return Optional.empty();
        }
    }

    /** Its id is the field's name. */
    byte[] toRequest() {
        ObjectNode request =
                NODES.objectNode().put("jsonrpc", "2.0").put("id", field).put("method", "set");
        request.putObject("params")
                .put("path", AttributePath.DEVICES + device)
                .put("field", field)
                .set("value", value);
        return Json.write(request);
    }

    boolean isSatisfiedBy(Object current) {
        JsonNode now = Json.read(Json.write(current));
        return (now.isNumber() && value.isNumber())
                ? now.decimalValue().compareTo(value.decimalValue()) == 0
                : now.equals(value);
    }
}
