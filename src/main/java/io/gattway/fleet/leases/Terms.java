package io.gattway.fleet.leases;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What each holder of a lease leaves to the next.
 *
 * @param held whether a client wants it to have a holder, so that another takes it up if this one dies
 * @param runs when each piece of scheduled work last ran
 * @param moves how often it has been handed over since it last did its holder any good
 */
public record Terms(boolean held, Map<String, Instant> runs, int moves) {

    public static final Terms NONE = new Terms(false, Map.of(), 0);

    public Terms withHeld(boolean now) {
        return new Terms(now, runs, moves);
    }

    public Terms withMoves(int now) {
        return new Terms(held, runs, now);
    }

    /** Null forgets it. */
    public Terms withRun(String work, @Nullable Instant at) {
        Map<String, Instant> next = new HashMap<>(runs);
        next.compute(work, (same, earlier) -> at);
        return new Terms(held, Map.copyOf(next), moves);
    }
}
