package io.gattway.mqtt.state;

import static java.time.Duration.ofSeconds;

import io.gattway.device.Report;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** What a device that numbers its packets has lately said under each number. Some send several packets in turns. */
final class RecentPackets {

    private static final int MAX_NUMBERS = 4;

    /** After this a number may have come round again, or the device may have begun its count afresh. */
    static final Duration MEMORY = ofSeconds(10);

    /** {@code isOfLastRun} means that the number's events have gone out, though it is not known what they were. */
    private record Said(Object number, Map<String, Object> fields, boolean isOfLastRun, long ticks) {}

    private final Loop loop;
    private final Deque<Said> recent = new ArrayDeque<>(MAX_NUMBERS);

    RecentPackets(Loop loop) {
        this.loop = loop;
    }

    /** It was the latest when the gateway stopped. */
    void restore(Object number) {
        recent.add(new Said(number, Map.of(), true, loop.ticks()));
    }

    /** Notes the packet, and gives what had been said under its number before. */
    Map<String, Object> note(Object number, Report packet, Map<String, Object> events) {
        // A device that broadcasts all the time may show its latest packet for ever.
        int kept = packet.kind() == Report.Kind.TRIGGERED_BROADCAST ? 0 : 1;
        while (recent.size() > kept && loop.since(recent.getFirst().ticks()).compareTo(MEMORY) > 0) {
            recent.removeFirst();
        }
        Map<String, Object> before = recent.stream()
                .filter(said -> said.number().equals(number))
                .map(said -> said.isOfLastRun() ? events : said.fields())
                .findFirst()
                .orElse(Map.of());
        recent.removeIf(said -> said.number().equals(number));
        if (recent.size() == MAX_NUMBERS) {
            recent.removeFirst();
        }
        Map<String, Object> all = packet.fields();
        if (!all.keySet().containsAll(before.keySet())) {
            all = new HashMap<>(before);
            all.putAll(packet.fields());
        }
        recent.add(new Said(number, all, false, loop.ticks()));
        return before;
    }
}
