package io.gattway.mqtt.broker;

import io.gattway.loop.Loop;
import io.gattway.mqtt.broker.Tally.Drop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** What a standby has lately left to the publisher. It is a loss only if the publisher turns out to have been gone. */
final class Doubts {

    /** A standby steps in within this time of a publisher's death, or of its own loss of NATS. */
    private static final Duration MEMORY = Duration.ofSeconds(15);

    private static final int MAX = 1000;

    record Doubt(Drop reason, long messages, String detail, long ticks) {}

    private final Loop loop;
    private final Deque<Doubt> recent = new ArrayDeque<>();

    Doubts(Loop loop) {
        this.loop = loop;
    }

    void note(Drop reason, long messages, String detail) {
        if (reason == Drop.UNRELAYED || reason == Drop.UNCONFIRMED) {
            recent.add(new Doubt(reason, messages, detail, loop.ticks()));
        }
        if (recent.size() > MAX) {
            recent.remove();
        }
    }

    /** None unless a stream has broken, as it does when a gateway dies and not when it is shut down. */
    List<Doubt> takeLosses() {
        List<Doubt> lately = recent.stream()
                .filter(doubt -> loop.since(doubt.ticks()).compareTo(MEMORY) <= 0)
                .toList();
        recent.clear();
        return lately.stream().anyMatch(doubt -> doubt.reason() == Drop.UNRELAYED) ? lately : List.of();
    }
}
