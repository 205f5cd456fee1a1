package io.gattway.mqtt.broker;

import io.gattway.loop.Loop;
import java.time.Duration;

/** Allows one thing in each interval, and saves up unused turns for a burst. Use it on the loop. */
public final class RateLimit {

    private final Loop loop;
    private final long interval;
    private final long saved;

    /** When the next turn would come if none were saved. */
    private long due;

    public RateLimit(Loop loop, Duration interval, int burst) {
        this.loop = loop;
        this.interval = interval.toNanos();
        this.saved = this.interval * (burst - 1);
        this.due = loop.ticks();
    }

    /** Zero if a turn is free. */
    public Duration untilNextTurn() {
        return Duration.ofNanos(Math.max(0, due - saved - loop.ticks()));
    }

    /** Takes a turn if one is free. */
    public boolean tryTurn() {
        boolean isFree = untilNextTurn().isZero();
        if (isFree) {
            takeTurn();
        }
        return isFree;
    }

    public void takeTurn() {
        due = Math.max(due, loop.ticks()) + interval;
    }
}
