package io.gattway.mqtt.broker;

/**
 * What to subscribe to. The only wildcard in use is {@code +}.
 *
 * @param isForRequests whether each message should keep the QoS and the retain flag that its sender gave it
 */
public record TopicFilter(String text, boolean isForRequests) {

    public static TopicFilter of(String text) {
        return new TopicFilter(text, false);
    }

    public boolean matches(String topic) {
        int wildcard = text.indexOf('+');
        if (wildcard < 0) {
            return text.equals(topic);
        }
        if (!topic.regionMatches(0, text, 0, wildcard)) {
            return false;
        }
        int end = topic.indexOf('/', wildcard);
        return of(text.substring(wildcard + 1)).matches(end < 0 ? "" : topic.substring(end));
    }
}
