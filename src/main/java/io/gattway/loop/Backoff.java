package io.gattway.loop;

import java.time.Duration;
import java.util.random.RandomGenerator;

/** Waits that double up to a cap, with jitter so that devices which failed together do not retry together. */
public record Backoff(Duration first, Duration cap) {

    private static final int MAX_DOUBLINGS = 20;

    /** The wait after so many failures in a row, from 1: between half of the full wait and all of it. */
    public Duration after(int failures, RandomGenerator random) {
        int doublings = Math.min(Math.max(failures - 1, 0), MAX_DOUBLINGS);
        long full = Math.min(first.toMillis() << doublings, cap.toMillis());
        return Duration.ofMillis(full - random.nextLong(full / 2 + 1));
    }
}
