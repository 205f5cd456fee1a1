package io.gattway.events;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** The latest events, bounded in bytes. The oldest make room. */
final class ReplayLog {

    record Entry(Event event, Topic topic) {}

    private final Deque<Entry> entries = new ArrayDeque<>();
    private final Topic everything;
    private final long capacity;
    private long weight;

    ReplayLog(long capacity, Topic everything) {
        this.capacity = capacity;
        this.everything = everything;
    }

    void append(Event event, Topic topic) {
        entries.add(new Entry(event, topic));
        weight += event.weight();
        while (weight > capacity) {
            Entry oldest = entries.remove();
            weight -= oldest.event().weight();
            // Kept by topic, so that a busy device does not make a quiet one's stream report a gap.
            long sequence = oldest.event().id().sequence();
            oldest.topic().completeAfter = Math.max(oldest.topic().completeAfter, sequence);
            everything.completeAfter = sequence;
        }
    }

    Stream<Event> after(long sequence, List<Topic> topics) {
        boolean all = topics.contains(everything);
        return entries.stream()
                .filter(entry -> entry.event().id().sequence() > sequence && (all || topics.contains(entry.topic())))
                .map(Entry::event);
    }
}
