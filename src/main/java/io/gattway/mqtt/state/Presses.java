package io.gattway.mqtt.state;

import static java.time.Duration.ofSeconds;

import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Tells a new button press, or other event, from the same one that a device is still showing. */
final class Presses {

    /** A device sends a press again and again, with shorter pauses than this. */
    static final Duration PAUSE = ofSeconds(3);

    private record Shown(Object value, long ticks) {}

    private final Loop loop;
    private final Map<String, Shown> shown = new HashMap<>();

    Presses(Loop loop) {
        this.loop = loop;
    }

    /** Whether the value says that nothing has happened. */
    static boolean isIdle(Object value) {
        return value.equals("none") || value.equals(false) || (value instanceof Number n && n.doubleValue() == 0);
    }

    /** {@code pauseEndsIt} is false where silence says nothing, as between two polls. */
    boolean isNew(Map<String, Object> events, boolean pauseEndsIt) {
        boolean isNew = false;
        for (Map.Entry<String, Object> event : events.entrySet()) {
            Shown before = shown.put(event.getKey(), new Shown(event.getValue(), loop.ticks()));
            isNew |= !isIdle(event.getValue())
                    && (before == null
                            || !before.value().equals(event.getValue())
                            || (pauseEndsIt && loop.since(before.ticks()).compareTo(PAUSE) > 0));
        }
        return isNew;
    }

    void ended(Set<String> events) {
        events.forEach(shown::remove);
    }
}
