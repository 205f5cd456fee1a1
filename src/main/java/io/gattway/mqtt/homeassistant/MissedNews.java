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
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/**
 * Compares what this gateway hears of a device with the states of the gateway that speaks for it, to find a press or a
 * change which that one has missed. This gateway's state for such news waits until that is known. Use it on the loop.
 */
final class MissedNews {

    /** How long the other gateway has to send what both have heard. */
    private static final Duration WAIT = ofMillis(1500);

    /** The same just after its config, when it holds its states back. */
    private static final Duration WAIT_AFTER_CONFIG = ofSeconds(4);

    /** So far apart can two gateways hear one packet. With a packet number it can be told for longer. */
    private static final Duration SAME_PACKET = ofSeconds(3);

    private static final Duration SAME_NUMBER = ofSeconds(10);

    private static final int MAX_AWAITED = 16;
    private static final int MAX_STATES = 6;
    private static final int MAX_STATE_BYTES = 4 * 1024;

    /** A state of the other gateway. */
    record Seen(Bytes payload, long ticks) {

        JsonNode json() {
            return Config.parse(payload).json();
        }
    }

    /** {@code send} lets this gateway's own state go. */
    private record Awaited(News news, JsonNode fields, JsonNode number, Runnable send) {

        boolean isNews() {
            return news.isAtLeast(News.TRANSITION);
        }

        /** The two may know different fields of the device, and only news is worth a dispute about that. */
        boolean agreesWith(JsonNode state) {
            return fields.properties().stream()
                    .allMatch(field -> state.has(field.getKey())
                            ? state.get(field.getKey()).equals(field.getValue())
                            : !isNews());
        }

        boolean hasNumberOf(JsonNode state) {
            return number.properties().stream()
                    .allMatch(field -> field.getValue().equals(state.get(field.getKey())));
        }
    }

    private final Loop loop;
    private final Runnable onFound;
    private final Alarm deadline;

    /** Two that decode one packet differently would otherwise take turns without end. */
    private final RateLimit disputes;

    private final List<Awaited> awaited = new ArrayList<>();

    /** The latest is last, and stays however old it is. */
    private final Deque<Seen> states = new ArrayDeque<>(1);

    private long quietUntil;
    private boolean isFound;

    MissedNews(Loop loop, Runnable onFound) {
        this.loop = loop;
        this.onFound = onFound;
        this.deadline = new Alarm(loop);
        this.disputes = new RateLimit(loop, ofMinutes(1), 1);
        this.quietUntil = loop.ticks();
    }

    boolean isFound() {
        return isFound;
    }

    Optional<Seen> latestState() {
        return Optional.ofNullable(states.peekLast());
    }

    int weight() {
        return states.stream().mapToInt(state -> state.payload().length()).sum();
    }

    /** For news, {@code send} runs only once the other gateway has sent the same, or at {@link #clear}. */
    void heard(Change change, Runnable send) {
        var next = new Awaited(change.news(), treeOf(change.essentials()), treeOf(change.number()), send);
        awaited.removeIf(earlier -> !earlier.isNews());
        boolean isWorthWaiting = awaited.size() < MAX_AWAITED
                && (next.isNews()
                        || (!states.isEmpty() && disputes.untilNextTurn().isZero()))
                && states.stream().noneMatch(state -> covers(state, next));
        if (isWorthWaiting) {
            awaited.add(next);
        }
        if (!isWorthWaiting || !next.isNews()) {
            send.run();
        }
        if (awaited.isEmpty()) {
            deadline.cancel();
        } else if (!deadline.isSet() && !isFound) {
            waitFor(Collections.max(List.of(WAIT, loop.since(quietUntil).negated())));
        }
    }

    void stateSeen(Bytes payload) {
        states.removeIf(old -> loop.since(old.ticks()).compareTo(SAME_NUMBER) > 0);
        if (states.size() == MAX_STATES) {
            states.removeFirst();
        }
        var state = new Seen(payload.length() <= MAX_STATE_BYTES ? payload : Bytes.EMPTY, loop.ticks());
        states.add(state);
        release(each -> covers(state, each));
    }

    void configSeen() {
        quietUntil = loop.ticks() + WAIT_AFTER_CONFIG.toNanos();
        if (deadline.isSet()) {
            waitFor(WAIT_AFTER_CONFIG);
        }
    }

    /** Lets all states go that wait, and starts afresh. */
    void clear() {
        release(any -> true);
        states.clear();
        isFound = false;
    }

    /** What holds, such as an open door, is covered by the latest state too, whichever packet has brought it. */
    private boolean covers(Seen state, Awaited news) {
        JsonNode json = state.json();
        if (!news.agreesWith(json)) {
            return false;
        }
        if (!news.news().isAtLeast(News.MEASUREMENT) && state.equals(states.peekLast())) {
            return true;
        }
        Duration window = news.number().isEmpty() ? SAME_PACKET : SAME_NUMBER;
        return news.hasNumberOf(json) && loop.since(state.ticks()).compareTo(window) <= 0;
    }

    private void release(Predicate<Awaited> which) {
        List<Awaited> released = awaited.stream().filter(which).toList();
        awaited.removeAll(released);
        if (awaited.isEmpty()) {
            deadline.cancel();
        }
        released.stream().filter(Awaited::isNews).forEach(each -> each.send().run());
    }

    private void waitFor(Duration time) {
        deadline.set(time, () -> {
            disputes.takeTurn();
            isFound = true;
            onFound.run();
        });
    }

    private static JsonNode treeOf(Map<String, Object> fields) {
        return Json.read(Json.write(fields));
    }
}
