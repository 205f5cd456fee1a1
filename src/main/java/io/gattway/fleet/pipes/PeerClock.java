package io.gattway.fleet.pipes;

import org.jspecify.annotations.Nullable;

/**
 * Another gateway's monotonic clock, as its messages show it. A message is older than it looks, so our time is never
 * translated to a later one than it is. That keeps a deadline however long a request is under way, and needs no
 * agreement between wall clocks.
 */
public final class PeerClock {

    /** Two quartz clocks drift apart by far less than one part in so many. */
    private static final int DRIFT = 1000;

    private long offset;
    private @Nullable Long sampledAt;

    /** A message that was made at {@code theirs} has arrived at {@code ours}. */
    public void sample(long theirs, long ours) {
        offset = sampledAt == null ? theirs - ours : Math.max(theirs - ours, offset - (ours - sampledAt) / DRIFT);
        sampledAt = ours;
    }

    boolean isKnown() {
        return sampledAt != null;
    }

    long toTheirs(long ours) {
        return ours + offset;
    }

    /** It is too late by as long as the quickest message took. */
    public long toOurs(long theirs) {
        return theirs - offset;
    }
}
