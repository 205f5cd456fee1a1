package io.gattway.mqtt.request;

import io.gattway.gatt.Text;
import io.gattway.mqtt.broker.Topics;
import java.time.Duration;

/** The part of {@code gattway.mqtt} that is about calls. */
public record RequestSettings(
        Topics topics, String discoveryPrefix, Duration redeliveryWindow, Duration subscriptionTimeout) {

    private static final int MAX_TOPIC = 128;

    /** A sender could otherwise have the gateway write, with its rights at the broker, where the sender may not. */
    boolean allowsReplyTo(String topic) {
        return topic.length() <= MAX_TOPIC
                && Text.printable(topic).equals(topic)
                && !topic.startsWith("$")
                && !topic.startsWith(discoveryPrefix + "/")
                && !topics.isOfAGateway(topic);
    }
}
