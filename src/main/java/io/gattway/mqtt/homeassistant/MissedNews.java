package io.gattway.mqtt.homeassistant;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import io.gattway.gatt.Bytes;
import io.gattway.json.Json;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.mqtt.broker.RateLimit;
import io.gattway.mqtt.state.Change;
import io.gattway.mqtt.state.Change.News;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import tools.jackson.databind.JsonNode;

/**
 * Compares what this gateway hears of a device with the states of the gateway that speaks for it, to find a press or a
 * change which that one has missed. Use it on the loop.
 */
final class MissedNews {

    /** How long the other gateway has to send what both have heard. */
    private static final Duration WAIT = ofMillis(1500);

    /** The same just after its config, when it holds its states back. */
    private static final Duration WAIT_AFTER_CONFIG = ofSeconds(4);

    /** An earlier state with the same press was of an earlier press. */
    private static final Duration SAME_PRESS = ofSeconds(3);

    private static final int MAX_AWAITED = 16;
    private static final int MAX_STATE_BYTES = 8 * 1024;

    /** {@code isNews} is false for what this gateway has heard before. */
    private record Awaited(JsonNode fields, boolean isNews) {

        /** The two may know different fields of the device, and only news is worth a dispute about that. */
        boolean isIn(JsonNode state) {
            return fields.properties().stream()
                    .allMatch(field -> state.has(field.getKey())
                            ? state.get(field.getKey()).equals(field.getValue())
                            : !isNews);
        }
    }

    private final Loop loop;
    private final Runnable onVerdict;
    private final Alarm deadline;

    /** Two that decode one packet differently would otherwise take turns without end. */
    private final RateLimit disputes;

    private final List<Awaited> awaited = new ArrayList<>();
    private Bytes lastState = Bytes.EMPTY;
    private long lastStateAt;
    private long quietUntil;
    private boolean isFound;

    /** {@code onVerdict} is told when a wait has ended, one way or the other. */
    MissedNews(Loop loop, Runnable onVerdict) {
        this.loop = loop;
        this.onVerdict = onVerdict;
        this.deadline = new Alarm(loop);
        this.disputes = new RateLimit(loop, ofMinutes(1), 1);
        this.quietUntil = loop.ticks();
    }

    boolean isWaiting() {
        return deadline.isSet();
    }

    boolean isFound() {
        return isFound;
    }

    int weight() {
        return lastState.length();
    }

    void heard(Change change) {
        var next = new Awaited(
                Json.read(Json.write(change.essentials())), change.news().isAtLeast(News.TRANSITION));
        boolean isStale = change.news().isAtLeast(News.MEASUREMENT)
                && loop.since(lastStateAt).compareTo(SAME_PRESS) > 0;
        awaited.removeIf(earlier -> !earlier.isNews());
        if ((isStale || !next.isIn(parsed(lastState)))
                && (next.isNews() || disputes.untilNextTurn().isZero())
                && awaited.size() < MAX_AWAITED) {
            awaited.add(next);
            if (!isWaiting()) {
                waitFor(Collections.max(List.of(WAIT, loop.since(quietUntil).negated())));
            }
        }
        endWaitIfAllCame();
    }

    void stateSeen(Bytes state) {
        lastState = state.length() <= MAX_STATE_BYTES ? state : Bytes.EMPTY;
        lastStateAt = loop.ticks();
        if (isWaiting()) {
            JsonNode json = parsed(lastState);
            awaited.removeIf(each -> each.isIn(json));
            endWaitIfAllCame();
        }
    }

    void configSeen() {
        quietUntil = loop.ticks() + WAIT_AFTER_CONFIG.toNanos();
        if (isWaiting()) {
            waitFor(WAIT_AFTER_CONFIG);
        }
    }

    /** This gateway speaks for the device now, or no longer publishes it. */
    void clear() {
        deadline.cancel();
        awaited.clear();
        lastState = Bytes.EMPTY;
        isFound = false;
    }

    private void waitFor(Duration time) {
        deadline.set(time, () -> {
            awaited.clear();
            disputes.takeTurn();
            isFound = true;
            onVerdict.run();
        });
    }

    private void endWaitIfAllCame() {
        if (isWaiting() && awaited.isEmpty()) {
            deadline.cancel();
            onVerdict.run();
        }
    }

    private static JsonNode parsed(Bytes state) {
        return Config.parse(state).json();
    }
}
