package io.gattway.loop;

import io.gattway.gatt.GattException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;

/** Runs pieces of work that take time one after another, each to its end though its caller leaves. Use it on the loop. */
public final class Lane {

    private final Loop loop;
    private final int capacity;
    private final Supplier<GattException> whenFull;
    private final Queue<Runnable> waiting = new ArrayDeque<>();
    private boolean busy;

    public Lane(Loop loop, int capacity, Supplier<GattException> whenFull) {
        this.loop = loop;
        this.capacity = capacity;
        this.whenFull = whenFull;
    }

    public <T> Mono<T> run(Supplier<Mono<T>> work) {
        return Mono.defer(() -> waiting.size() < capacity ? insist(work) : Mono.error(whenFull));
    }

    /** For work of which there can be only so much, and that must not be refused. */
    public <T> Mono<T> insist(Supplier<Mono<T>> work) {
        return Mono.create(caller -> {
            waiting.add(() -> loop.await(
                    Mono.defer(work).singleOptional(),
                    result -> finish(() -> caller.success(result.orElse(null))),
                    failure -> finish(() -> caller.error(failure))));
            advance();
        });
    }

    public boolean isIdle() {
        return !busy && waiting.isEmpty();
    }

    private void finish(Runnable answer) {
        busy = false;
        answer.run();
        // Work that fails at once would otherwise follow in one long run.
        loop.whenFree(this::advance);
    }

    private void advance() {
        if (!busy && !waiting.isEmpty()) {
            busy = true;
            waiting.remove().run();
        }
    }
}
