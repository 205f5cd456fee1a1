package io.gattway.device;

import io.gattway.events.Payload;
import java.time.Duration;
import java.util.function.Function;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** Keeps a device for one user across links, until it is disposed. Use it on the loop. It is not offered to users. */
public interface Reservation extends Disposable {

    /**
     * Runs the work once there is a link, after the calls that were waiting already. It fails if that takes longer than
     * {@code wait}, and as soon as the link or its table is gone.
     */
    <T> Mono<T> converse(Duration wait, Function<Conversation, Mono<T>> work);

    /** Ends the link, and completes when it is down. */
    Mono<Void> disconnect();

    /**
     * Says that the device is about to run something else, such as a bootloader. From now on its tables are not
     * remembered, and its setup and subscriptions wait for the end of the reservation.
     */
    void expectForeignTables();

    /** Publishes an event on all streams of the device. */
    void announce(Payload payload);

    /** Fails if the device is taken away, as when the gateway stops. */
    Mono<Void> whenRevoked();
}
