package io.gattway.fleet.reports;

import io.gattway.codec.cipher.Count;
import io.gattway.codec.cipher.Keyring.Freshness;
import io.gattway.codec.cipher.Stamp;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Judges one device's encrypted packets by one count for all gateways, under the rules of a single one. Each gateway's own
 * count lacks what it has missed, so alone it would take a replay of that.
 */
final class Counters {

    /** A packet that is heard longer than this after a higher one has not merely been slow on its way here. */
    private static final long SLACK = Duration.ofSeconds(1).toNanos();

    private record Taken(Stamp stamp, long heardAt, long takenAt, Count count) {}

    private final Loop loop;

    /** They outlast a reset, which reaches the gateways one by one while copies are under way. */
    private final Deque<Taken> recent = new ArrayDeque<>();

    private Count count = new Count();
    private @Nullable Long countingSince;

    /** Up to this counter, it is no longer known which packets have been taken. */
    private long forgotten = -1;

    Counters(Loop loop) {
        this.loop = loop;
    }

    Verdict judge(Stamp stamp, long heardAt) {
        dropOld();
        if (recent.stream().anyMatch(taken -> isSame(taken.stamp(), stamp))) {
            return Verdict.STALE;
        }
        if (stamp.isBehind() && stamp.counter() > count.highest()) {
            // Its gateway has missed a reset or has counted for longer. Another's copy may be whole, so it is not
            // noted.
            return Verdict.BEHIND;
        }
        countingSince = countingSince == null ? Long.valueOf(heardAt) : countingSince;
        Verdict verdict = isLate(stamp, heardAt)
                ? Verdict.LATE
                : count.take(stamp.counter(), stamp.tag())
                        .map(Counters::verdictOf)
                        .orElse(Verdict.STALE);
        if (verdict == Verdict.CURRENT || verdict == Verdict.LATE) {
            recent.add(new Taken(stamp, heardAt, loop.ticks(), count));
        }
        return verdict;
    }

    /** Whether a gateway's past, which ends with this packet, cannot stem from a replay that only it has taken. */
    boolean believes(Stamp last) {
        return last.counter() >= count.highest() || (last.isBehind() && count.isBehind());
    }

    /** A count that has begun since then stands, as one reset is told by several gateways and more than once. */
    void resetAt(long ticks) {
        if (countingSince != null && countingSince - ticks <= 0) {
            count = new Count();
            countingSince = null;
            forgotten = -1;
        }
    }

    /** Whether the first packet was sent after the second. The times keep a count from before a reset out of it. */
    static boolean follows(Stamp first, long firstHeardAt, Stamp second, long secondHeardAt) {
        return first.counter() > second.counter() && secondHeardAt - firstHeardAt <= SLACK;
    }

    private boolean isLate(Stamp stamp, long heardAt) {
        return !stamp.isBehind()
                && !count.isBehind()
                && stamp.counter() > forgotten
                && stamp.counter() < count.highest()
                && recent.stream()
                        .filter(taken ->
                                taken.count().equals(count) && taken.stamp().counter() > stamp.counter())
                        .allMatch(taken -> follows(taken.stamp(), taken.heardAt(), stamp, heardAt));
    }

    private void dropOld() {
        while (!recent.isEmpty()
                && (recent.size() >= Timeline.MAX_PACKETS
                        || loop.since(recent.getFirst().takenAt()).compareTo(Timeline.MEMORY) > 0)) {
            Taken old = recent.removeFirst();
            if (old.count().equals(count)) {
                forgotten = Math.max(forgotten, old.stamp().counter());
            }
        }
    }

    private static boolean isSame(Stamp one, Stamp other) {
        return one.counter() == other.counter() && one.tag() == other.tag();
    }

    private static Verdict verdictOf(Freshness freshness) {
        return switch (freshness) {
            case NEW, UNCOUNTED -> Verdict.CURRENT;
            case REPEAT -> Verdict.STALE;
            case RESTARTED, BEHIND -> Verdict.BEHIND;
        };
    }
}
