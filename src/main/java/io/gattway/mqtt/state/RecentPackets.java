package io.gattway.mqtt.state;

import static java.time.Duration.ofSeconds;

import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** What a device that numbers its packets has lately said under each number. Some send several packets in turns. */
final class RecentPackets {

    private static final int MAX_NUMBERS = 4;

    /** After this an earlier number may have come round again. The latest is remembered for as long as it is the latest. */
    private static final Duration MEMORY = ofSeconds(10);

    private record Said(Object number, Map<String, Object> fields, long ticks) {}

    private final Loop loop;
    private final Deque<Said> recent = new ArrayDeque<>(MAX_NUMBERS);

    RecentPackets(Loop loop) {
        this.loop = loop;
    }

    /** Notes the packet, and gives what had been said under its number before. */
    Map<String, Object> note(Object number, Map<String, Object> fields) {
        while (recent.size() > 1 && loop.since(recent.getFirst().ticks()).compareTo(MEMORY) > 0) {
            recent.removeFirst();
        }
        Map<String, Object> before = recent.stream()
                .filter(said -> said.number().equals(number))
                .map(Said::fields)
                .findFirst()
                .orElse(Map.of());
        recent.removeIf(said -> said.number().equals(number));
        if (recent.size() == MAX_NUMBERS) {
            recent.removeFirst();
        }
        Map<String, Object> all = fields;
        if (!fields.keySet().containsAll(before.keySet())) {
            all = new HashMap<>(before);
            all.putAll(fields);
        }
        recent.add(new Said(number, all, loop.ticks()));
        return before;
    }
}
