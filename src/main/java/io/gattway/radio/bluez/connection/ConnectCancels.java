package io.gattway.radio.bluez.connection;

import static java.time.Duration.ofSeconds;

import io.gattway.loop.Leases;
import io.gattway.loop.Loop;
import java.time.Duration;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/**
 * Keeps every Connect back while another one is being cancelled.
 *
 * <p>BlueZ closes the cancelled one's socket, and watches its descriptor until its main loop next
 * polls. A Connect right behind gets the same descriptor, and BlueZ then takes that link for both devices'.
 */
final class ConnectCancels {

    /** The answer comes at once, unless a link has come up meanwhile, and then there was no socket to close. */
    private static final Duration LONGEST_WAIT = ofSeconds(2);

    private final Loop loop;
    private final Leases underWay;
    private final ConditionWaiter conditions;

    ConnectCancels(Loop loop) {
        this.loop = loop;
        this.conditions = new ConditionWaiter(loop);
        this.underWay = new Leases(loop, conditions::changed);
    }

    /** Dispose the result when BlueZ has answered. */
    Disposable begin() {
        Disposable lease = underWay.take();
        loop.after(LONGEST_WAIT, lease::dispose);
        return lease;
    }

    Mono<Void> whenNone() {
        return conditions.until(() -> !underWay.any());
    }
}
