package io.gattway.events;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * The latest events, bounded in bytes. The oldest make room. It keeps what they say and not their JSON, which is
 * several times as much for the garbage collector to move.
 */
final class ReplayLog {

    record Entry(
            long sequence,
            long atMillis,
            Payload payload,
            Topic topic,
            int weight,
            @Nullable String gateway) {}

    private final Topic everything;
    private final long capacity;

    /** A ring, as a reader must find its place without passing all that is before it. */
    private @Nullable Entry[] ring = new Entry[16];

    private int oldest;
    private int size;
    private long weight;

    ReplayLog(long capacity, Topic everything) {
        this.capacity = capacity;
        this.everything = everything;
    }

    void append(Event event, Topic topic, @Nullable String gateway) {
        if (size == ring.length) {
            grow();
        }
        ring[slot(size++)] = new Entry(
                event.id().sequence(), event.at().toEpochMilli(), event.payload(), topic, event.weight(), gateway);
        weight += event.weight();
        while (weight > capacity) {
            evict();
        }
    }

    /** The first entry after that sequence number, if there is one. */
    @Nullable
    Entry after(long sequence) {
        int low = 0;
        int high = size;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (get(middle).sequence() > sequence) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low < size ? get(low) : null;
    }

    private void evict() {
        Entry gone = get(0);
        ring[oldest] = null;
        oldest = slot(1);
        size--;
        weight -= gone.weight();
        // Kept by topic, so that a busy device does not make a quiet one's stream report a gap.
        gone.topic().evictedUpTo = gone.sequence();
        everything.evictedUpTo = gone.sequence();
    }

    private void grow() {
        var larger = new Entry[2 * size];
        for (int i = 0; i < size; i++) {
            larger[i] = get(i);
        }
        ring = larger;
        oldest = 0;
    }

    private Entry get(int index) {
        return requireNonNull(ring[slot(index)]);
    }

    private int slot(int index) {
        return (oldest + index) % ring.length;
    }
}
