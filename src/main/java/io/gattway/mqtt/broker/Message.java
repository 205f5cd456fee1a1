package io.gattway.mqtt.broker;

import io.gattway.gatt.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A message to the broker. All are sent with QoS 1.
 *
 * @param correlation that of the request which it answers
 */
public record Message(
        String topic,
        Bytes payload,
        boolean retained,
        @Nullable Bytes correlation) {

    /** Roughly what the objects round a waiting message take. */
    private static final int OVERHEAD_BYTES = 200;

    public static Message of(String topic, byte[] payload) {
        return new Message(topic, Bytes.of(payload), false, null);
    }

    /** An empty payload makes the broker drop what it has retained. */
    public static Message retained(String topic, Bytes payload) {
        return new Message(topic, payload, true, null);
    }

    public long weight() {
        return (long) OVERHEAD_BYTES
                + topic.length()
                + payload.length()
                + (correlation == null ? 0 : correlation.length());
    }
}
