package io.gattway.testing;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Random;
import java.util.function.BooleanSupplier;
import reactor.core.publisher.Mono;
import reactor.test.scheduler.VirtualTimeScheduler;

/** A loop whose clock moves only when a test says so. */
public class VirtualTime {

    private static final Duration STEP = ofMillis(5);
    private static final Duration PATIENCE = Duration.ofHours(2);

    private final VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    public final Loop loop;

    public VirtualTime(long seed) {
        loop = new Loop(clock, new Random(seed));
    }

    public void pass(Duration duration) {
        clock.advanceTimeBy(duration);
    }

    public void passUntil(BooleanSupplier condition) {
        long start = loop.ticks();
        while (!condition.getAsBoolean()) {
            assertThat(loop.since(start)).as("virtual time spent waiting").isLessThan(PATIENCE);
            pass(STEP);
        }
    }

    public <T> Pending<T> start(Mono<T> call) {
        return new Pending<>(this, call);
    }

    public <T> T await(Mono<T> call) {
        return start(call).result();
    }

    public GattException failureOf(Mono<?> call) {
        return start(call).failure();
    }
}
