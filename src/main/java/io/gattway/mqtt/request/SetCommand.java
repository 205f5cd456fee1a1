package io.gattway.mqtt.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.field.PlainText;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import io.gattway.mqtt.broker.Received;
import io.gattway.mqtt.broker.Topics;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** A message to a field's own topic, which stands for the call {@code set}. */
record SetCommand(String device, String field, String text) {

    private static final int MAX_FIELD = 100;

    static SetCommand of(Received message, Topics topics) {
        String topic = message.topic();
        return new SetCommand(
                topics.idIn(topic),
                topic.substring(topic.lastIndexOf('/') + 1),
                new String(message.payload().toArray(), UTF_8));
    }

    /** What is wrong with its topic. */
    Optional<GattException> fault() {
        if (DeviceAddress.tryParse(device).isEmpty()) {
            return Optional.of(
                    GattException.invalid(Text.quote(device) + " is not a device's id, such as c0ffee000003."));
        }
        return field.length() <= MAX_FIELD
                ? Optional.empty()
                : Optional.of(GattException.invalid("A field's name has %d characters at most.".formatted(MAX_FIELD)));
    }

    /** Its id is the field's name. */
    byte[] toRequest() {
        ObjectNode request = JsonNodeFactory.instance
                .objectNode()
                .put("jsonrpc", "2.0")
                .put("id", field)
                .put("method", "set");
        request.putObject("params")
                .put("path", AttributePath.DEVICES + device)
                .put("field", field)
                .put("text", text);
        return Json.write(request);
    }

    boolean isSatisfiedBy(FieldInfo known, Object current) {
        JsonNode value = PlainText.valueOf(known, text);
        JsonNode now = Json.read(Json.write(current));
        return (now.isNumber() && value.isNumber())
                ? now.decimalValue().compareTo(value.decimalValue()) == 0
                : now.equals(value);
    }
}
