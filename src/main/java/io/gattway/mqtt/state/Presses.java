package io.gattway.mqtt.state;

import static java.time.Duration.ofSeconds;

import io.gattway.codec.field.FieldSource;
import io.gattway.device.Report;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells a device's new button presses and other events from those that it is still showing. */
final class Presses {

    /** A device sends a press again and again, with shorter pauses than this. */
    private static final Duration PAUSE = ofSeconds(3);

    private record Shown(Object value, long ticks) {}

    private final Loop loop;
    private final Map<String, Shown> shown = new HashMap<>();

    Presses(Loop loop) {
        this.loop = loop;
    }

    /**
     * Those of the report's events that go out. There are none unless one is new.
     *
     * @param saidBefore what had been said under the packet's number, if it has one
     */
    Map<String, Object> pick(Report report, Map<String, Object> events, @Nullable Map<String, Object> saidBefore) {
        report.absent().forEach(shown::remove);
        if (events.isEmpty()) {
            return Map.of();
        }
        Set<String> fresh = switch (report.kind()) {
            case BROADCAST, TRIGGERED_BROADCAST ->
                saidBefore == null && !report.isCounted() ? unshown(events, true) : unsaid(events, saidBefore);
            case NOTIFICATION, MEASUREMENT -> unsaid(events, null);
            case POLL -> unshown(events, false);
            case PAST_BROADCASTS, SET -> Set.of();
        };
        // A dimmer's steps belong to its turn, but a second button that is still shown does not belong to the first.
        Set<String> kinds = fresh.stream().map(FieldSource::kindOf).collect(Collectors.toSet());
        Map<String, Object> picked = new LinkedHashMap<>(events);
        picked.entrySet()
                .removeIf(event -> !fresh.contains(event.getKey())
                        && (fresh.isEmpty()
                                || isIdle(event.getValue())
                                || kinds.contains(FieldSource.kindOf(event.getKey()))));
        return picked;
    }

    private static Set<String> unsaid(Map<String, Object> events, @Nullable Map<String, Object> said) {
        return events.entrySet().stream()
                .filter(event -> !isIdle(event.getValue()))
                .filter(event -> said == null || !event.getValue().equals(said.get(event.getKey())))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    /** {@code pauseEndsIt} is false where silence says nothing, as between two polls. */
    private Set<String> unshown(Map<String, Object> events, boolean pauseEndsIt) {
        Set<String> fresh = new HashSet<>();
        events.forEach((name, value) -> {
            Shown before = shown.put(name, new Shown(value, loop.ticks()));
            boolean isStillShown = before != null
                    && before.value().equals(value)
                    && !(pauseEndsIt && loop.since(before.ticks()).compareTo(PAUSE) > 0);
            if (!isIdle(value) && !isStillShown) {
                fresh.add(name);
            }
        });
        return fresh;
    }

    /** Whether the value says that nothing has happened. */
    private static boolean isIdle(Object value) {
        return value.equals("none") || value.equals(false) || (value instanceof Number n && n.doubleValue() == 0);
    }
}
