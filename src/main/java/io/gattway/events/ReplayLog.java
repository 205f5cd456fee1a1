package io.gattway.events;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The latest events, bounded in bytes. The oldest make room.
 *
 * <p>An event stays for seconds, which is just long enough for its objects to reach the old generation and bring on a
 * full collection. So the frequent kinds are kept as their JSON in a ring, and entries are used again.
 */
final class ReplayLog {

    /** It stands for another event once this one has been evicted, so do not keep it. */
    final class Entry {
        private long sequence;
        private long atMillis;
        private Topic topic = everything;
        private int weight;
        private @Nullable String gateway;
        /** Absent if the JSON stands for it. */
        private @Nullable Payload payload;

        private long jsonAt;
        private int jsonLength;

        long sequence() {
            return sequence;
        }

        Instant at() {
            return Instant.ofEpochMilli(atMillis);
        }

        Topic topic() {
            return topic;
        }

        @Nullable
        String gateway() {
            return gateway;
        }

        Payload readPayload() {
            return payload != null ? payload : LoggedJson.read(json.get(jsonAt, jsonLength));
        }
    }

    private final Topic everything;
    private final long capacity;
    private final ByteRing json;
    /** A ring, as a reader must find its place without passing all that is before it. */
    private Entry[] ring = {};

    private int oldest;
    private int size;
    private long weight;

    ReplayLog(long capacity, Topic everything) {
        this.capacity = capacity;
        this.everything = everything;
        // An event weighs more than twice its JSON.
        this.json = new ByteRing(capacity / 2);
    }

    void append(Event event, Topic topic, @Nullable String gateway) {
        while (size > 0 && weight + event.weight() > capacity) {
            evict();
        }
        if (size == ring.length) {
            grow();
        }
        Entry entry = get(size++);
        entry.sequence = event.id().sequence();
        entry.atMillis = event.at().toEpochMilli();
        entry.topic = topic;
        entry.weight = event.weight();
        entry.gateway = gateway;
        if (event.weight() <= capacity && LoggedJson.canRead(event.payload())) {
            entry.jsonAt = json.add(event.json());
            entry.jsonLength = event.json().length;
        } else {
            entry.payload = event.payload();
        }
        weight += event.weight();
        if (weight > capacity) {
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
            if (get(middle).sequence > sequence) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low < size ? get(low) : null;
    }

    private void evict() {
        Entry gone = get(0);
        oldest = slot(1);
        size--;
        weight -= gone.weight;
        // Kept by topic, so that a busy device does not make a quiet one's stream report a gap.
        gone.topic.evictedUpTo = gone.sequence;
        everything.evictedUpTo = gone.sequence;
        gone.topic = everything;
        gone.payload = null;
    }

    private void grow() {
        var larger = new Entry[size + size / 4 + 16];
        for (int i = 0; i < larger.length; i++) {
            larger[i] = i < size ? get(i) : new Entry();
        }
        ring = larger;
        oldest = 0;
    }

    private Entry get(int index) {
        return ring[slot(index)];
    }

    private int slot(int index) {
        return (oldest + index) % ring.length;
    }
}
