package io.gattway.fleet.pipes;

import org.jspecify.annotations.Nullable;

/**
 * Another gateway's monotonic clock, as its frames show it. A frame is older than it looks, so a time is never
 * translated to a later one than it is. That keeps a deadline however long a request is under way, and needs no
 * agreement between wall clocks.
 */
final class PeerClock {

    /** Two quartz clocks drift apart by far less than one part in so many. */
    private static final int DRIFT = 1000;

    private long offset;
    private @Nullable Long sampledAt;

    void sample(long theirs, long ours) {
        offset = sampledAt == null ? theirs - ours : Math.max(theirs - ours, offset - (ours - sampledAt) / DRIFT);
        sampledAt = ours;
    }

    boolean isKnown() {
        return sampledAt != null;
    }

    long translate(long ours) {
        return ours + offset;
    }
}
