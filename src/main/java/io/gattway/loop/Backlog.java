package io.gattway.loop;

import static java.time.Duration.ofMillis;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The bulk work that waits for the loop. It gets half of the time at most, in short slices. */
final class Backlog {

    private static final Duration SLICE = ofMillis(3);

    private final Loop loop;
    private final Queue<Runnable> tasks = new ArrayDeque<>();

    /** By how much the time spent on tasks exceeds the time since spent on none. */
    private long ahead;

    private long lastChange;
    private boolean working;
    private boolean resting;

    Backlog(Loop loop) {
        this.loop = loop;
    }

    void add(Runnable task) {
        tasks.add(task);
    }

    /** The task to run now, if any. Its time, and that of all that it sets off, counts until this is asked again. */
    @Nullable
    Runnable next() {
        if (!working && (resting || tasks.isEmpty())) {
            return null;
        }
        long now = loop.ticks();
        ahead = working ? ahead + (now - lastChange) : Math.max(0, ahead - Math.abs(now - lastChange));
        lastChange = now;
        if (ahead >= SLICE.toNanos()) {
            resting = true;
            ahead = 0;
            loop.after(SLICE, () -> resting = false);
        }
        working = !resting && !tasks.isEmpty();
        return working ? tasks.remove() : null;
    }
}
