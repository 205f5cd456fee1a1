package io.gattway.mqtt.broker;

import io.gattway.gatt.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A message from the broker.
 *
 * @param mayBeRedelivered whether it came with QoS 1, the only one that can deliver a message twice
 */
public record Received(
        String topic,
        Bytes payload,
        boolean retained,
        boolean mayBeRedelivered,
        @Nullable String responseTopic,
        @Nullable Bytes correlation) {}
