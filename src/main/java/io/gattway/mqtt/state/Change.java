package io.gattway.mqtt.state;

import java.util.Map;

/**
 * What one report has brought.
 *
 * @param events go into its state, and into no later one
 * @param essentials its fields that a later reading would not make up for, whether they are new or not
 * @param number the field that numbers its packet, if there is one
 */
public record Change(
        News news, Map<String, Object> events, Map<String, Object> essentials, Map<String, Object> number) {

    static final Change NONE = new Change(News.NONE, Map.of(), Map.of(), Map.of());
    static final Change READING = new Change(News.READING, Map.of(), Map.of(), Map.of());

    /** How much a report matters. Each includes those before it. */
    public enum News {
        NONE,
        /** A newer reading may take its place. */
        READING,
        /** A change such as a door's, which the next would hide. */
        TRANSITION,
        /** A whole measurement, such as a weighing. */
        MEASUREMENT,
        /** An event, such as a button press. */
        PRESS;

        public boolean isAtLeast(News other) {
            return compareTo(other) >= 0;
        }

        News or(News other) {
            return isAtLeast(other) ? this : other;
        }
    }
}
