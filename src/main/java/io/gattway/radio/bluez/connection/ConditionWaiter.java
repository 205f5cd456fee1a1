package io.gattway.radio.bluez.connection;

import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Waits for conditions on some state, which says when it has changed. */
final class ConditionWaiter {

    private final Loop loop;
    private final Sinks.Many<Boolean> changes =
            Sinks.unsafe().many().multicast().directBestEffort();

    ConditionWaiter(Loop loop) {
        this.loop = loop;
    }

    void changed() {
        loop.execute(() -> changes.tryEmitNext(true));
    }

    Mono<Void> until(BooleanSupplier condition) {
        return Mono.defer(() -> condition.getAsBoolean()
                ? Mono.empty()
                : changes.asFlux()
                        .filter(change -> condition.getAsBoolean())
                        .next()
                        .then());
    }

    /** Completes after the limit at the latest, since BlueZ does not always say. */
    Mono<Void> until(BooleanSupplier condition, Duration limit) {
        return Mono.defer(() ->
                condition.getAsBoolean() ? Mono.empty() : Mono.firstWithSignal(until(condition), loop.delay(limit)));
    }
}
