package io.gattway.events;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * The latest events, bounded in bytes. The oldest make room. It keeps what they say and not their JSON, which is
 * several times as much for the garbage collector to move.
 */
final class ReplayLog {

    record Entry(long sequence, long atMillis, Payload payload, Topic topic, int weight) {}

    private final Deque<Entry> entries = new ArrayDeque<>();
    private final Topic everything;
    private final long capacity;
    private long weight;

    ReplayLog(long capacity, Topic everything) {
        this.capacity = capacity;
        this.everything = everything;
    }

    void append(Event event, Topic topic) {
        entries.add(
                new Entry(event.id().sequence(), event.at().toEpochMilli(), event.payload(), topic, event.weight()));
        weight += event.weight();
        while (weight > capacity) {
            Entry oldest = entries.remove();
            weight -= oldest.weight();
            // Kept by topic, so that a busy device does not make a quiet one's stream report a gap.
            long sequence = oldest.sequence();
            oldest.topic().completeAfter = Math.max(oldest.topic().completeAfter, sequence);
            everything.completeAfter = sequence;
        }
    }

    Stream<Entry> after(long sequence, List<Topic> topics) {
        boolean all = topics.contains(everything);
        return entries.stream().filter(entry -> entry.sequence() > sequence && (all || topics.contains(entry.topic())));
    }
}
