package io.gattway.fleet.reports;

import org.jspecify.annotations.Nullable;

/** Turns another gateway's ticks into this one's, by the quickest of its recent messages. Wall clocks need not agree. */
final class SenderClock {

    /** Two quartz clocks drift apart by far less than one part in so many. */
    private static final int DRIFT = 1000;

    private long offset;
    private @Nullable Long sampledAt;

    /** A message that was made at {@code theirs} has arrived at {@code ours}. */
    void sample(long theirs, long ours) {
        offset = sampledAt == null ? ours - theirs : Math.min(ours - theirs, offset + (ours - sampledAt) / DRIFT);
        sampledAt = ours;
    }

    /** It is too late by as long as the quickest message took. */
    long translate(long theirs) {
        return theirs + offset;
    }
}
