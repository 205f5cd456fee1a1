package io.gattway.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.GattException;
import java.time.Duration;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** A call that is under way. Asking for its end lets virtual time pass until then. */
public final class Pending<T> {

    private final VirtualTime time;
    private final Disposable subscription;
    private T value;
    private Throwable error;
    private int endings;
    private Duration took;

    Pending(VirtualTime time, Mono<T> call) {
        this.time = time;
        long start = time.loop.ticks();
        Runnable ended = () -> {
            endings++;
            took = time.loop.since(start);
        };
        subscription = call.subscribe(
                result -> value = result,
                failure -> {
                    error = failure;
                    ended.run();
                },
                ended);
    }

    public int endings() {
        return endings;
    }

    public boolean isDone() {
        return endings > 0;
    }

    public boolean succeeded() {
        return isDone() && error == null;
    }

    public void cancel() {
        time.loop.execute(subscription::dispose);
    }

    public T result() {
        time.passUntil(this::isDone);
        if (error != null) {
            throw new AssertionError("The call failed", error);
        }
        return value;
    }

    public GattException failure() {
        time.passUntil(this::isDone);
        assertThat(error).as("the failure of a call that gave %s", value).isInstanceOf(GattException.class);
        return (GattException) error;
    }

    public Duration took() {
        time.passUntil(this::isDone);
        return took;
    }
}
