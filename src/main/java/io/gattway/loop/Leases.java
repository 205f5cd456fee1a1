package io.gattway.loop;

import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** Counts the holders of something shared, such as a link, a scan or a subscription. Use it on the loop. */
public final class Leases {

    private final Loop loop;
    private final Runnable onChange;
    private int count;

    /** {@code onChange} runs as a task of its own after the first lease is taken and the last released. */
    public Leases(Loop loop, Runnable onChange) {
        this.loop = loop;
        this.onChange = onChange;
    }

    /** Takes a lease. Releasing it twice is harmless. */
    public Disposable take() {
        if (count++ == 0) {
            loop.execute(onChange);
        }
        return Disposables.composite(this::release);
    }

    private void release() {
        if (--count == 0) {
            loop.execute(onChange);
        }
    }

    /** Holds a lease for as long as the work runs. */
    public <T> Mono<T> during(Mono<T> work) {
        return Mono.using(this::take, lease -> work, Disposable::dispose);
    }

    public boolean any() {
        return count > 0;
    }

    public int count() {
        return count;
    }
}
