package io.gattway.mqtt.state;

import io.gattway.loop.Loop;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.Tally;
import io.gattway.mqtt.broker.Tally.Drop;
import io.gattway.mqtt.state.Change.News;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The states of one device that wait for the broker, in order. */
final class Backlog {

    /** So many readings may wait for a broker that is only slow. Beyond that, only the latest is worth sending. */
    private static final int MAX_READINGS = 20;

    record Entry(Message message, News news, long ticks) {}

    /** The memory that all devices' backlogs share. The device that holds most gives way, so a flood costs only its own. */
    static final class Budget {

        private final long limit;
        private final Set<Backlog> holders = new LinkedHashSet<>();
        private long used;

        Budget(long limit) {
            this.limit = limit;
        }

        long used() {
            return used;
        }

        /** It frees more than it must, so that the search for the largest is rare. */
        private void trim() {
            if (used <= limit) {
                return;
            }
            while (used > limit * 7 / 8) {
                Backlog largest = Collections.max(holders, Comparator.comparingLong(holder -> holder.weight));
                for (int i = (largest.entries.size() + 7) / 8; i > 0; i--) {
                    largest.dropFirst(Drop.OVERFLOW);
                }
            }
        }
    }

    private final Loop loop;
    private final Budget budget;
    private final Tally tally;
    private final Duration pressMaxAge;
    private final Runnable onLatestLost;
    private final Deque<Entry> entries = new ArrayDeque<>(2);
    private long weight;

    /** {@code onLatestLost} is told when the last entry has been dropped, so that its state is still sent. */
    Backlog(Loop loop, Budget budget, Tally tally, Duration pressMaxAge, Runnable onLatestLost) {
        this.loop = loop;
        this.budget = budget;
        this.tally = tally;
        this.pressMaxAge = pressMaxAge;
        this.onLatestLost = onLatestLost;
    }

    void add(Message message, News news, boolean isBrokerAway) {
        boolean lastIsReading = !entries.isEmpty() && entries.getLast().news() == News.READING;
        if (lastIsReading && (isBrokerAway || entries.size() >= MAX_READINGS)) {
            count(-entries.removeLast().message().weight());
            tally.count(Drop.SUPERSEDED);
        }
        entries.add(new Entry(message, news, loop.ticks()));
        count(message.weight());
        budget.trim();
    }

    @Nullable
    Entry poll() {
        while (!entries.isEmpty() && hasExpired(entries.getFirst())) {
            dropFirst(Drop.EXPIRED);
        }
        Entry first = entries.poll();
        if (first != null) {
            count(-first.message().weight());
        }
        return first;
    }

    /** The connection was lost while it was on its way. A press is not sent again, since two would undo each other. */
    void interrupted(Entry entry) {
        if (entry.news() == News.TRANSITION || entry.news() == News.MEASUREMENT) {
            entries.addFirst(entry);
            count(entry.message().weight());
        } else if (entry.news() == News.PRESS) {
            tally.count(Drop.UNCONFIRMED);
        } else if (!entries.isEmpty()) {
            tally.count(Drop.SUPERSEDED);
        }
        if (entries.isEmpty()) {
            onLatestLost.run();
        }
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    int size() {
        return entries.size();
    }

    /** Another gateway speaks for the device now, and will not send these. */
    void abandon() {
        entries.forEach(entry -> tally.count(entry.news() == News.READING ? Drop.SUPERSEDED : Drop.UNCONFIRMED));
        clear();
    }

    void clear() {
        entries.clear();
        count(-weight);
    }

    /** A lamp that toggles long after its button was pressed would be worse than one that does not. */
    private boolean hasExpired(Entry entry) {
        return entry.news() == News.PRESS && loop.since(entry.ticks()).compareTo(pressMaxAge) > 0;
    }

    private void dropFirst(Drop reason) {
        Entry dropped = entries.remove();
        count(-dropped.message().weight());
        tally.count(dropped.news() == News.READING ? Drop.SUPERSEDED : reason);
        if (entries.isEmpty()) {
            onLatestLost.run();
        }
    }

    private void count(long bytes) {
        weight += bytes;
        budget.used += bytes;
        if (entries.isEmpty()) {
            budget.holders.remove(this);
        } else {
            budget.holders.add(this);
        }
    }
}
