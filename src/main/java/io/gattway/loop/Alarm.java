package io.gattway.loop;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/** A timer that has at most one task pending. Use it on the loop. */
public final class Alarm {

    private final Loop loop;
    private @Nullable Disposable pending;

    public Alarm(Loop loop) {
        this.loop = loop;
    }

    /** Replaces whatever was pending. */
    public void set(Duration delay, Runnable task) {
        cancel();
        pending = loop.after(delay, () -> {
            pending = null;
            task.run();
        });
    }

    public void cancel() {
        if (pending != null) {
            pending.dispose();
            pending = null;
        }
    }

    public boolean isSet() {
        return pending != null;
    }
}
