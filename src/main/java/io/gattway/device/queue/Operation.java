package io.gattway.device.queue;

import io.gattway.device.OperationKind;
import io.gattway.device.Result;
import io.gattway.gatt.GattException;
import reactor.core.publisher.Mono;

/** One piece of work that has the device to itself. An instance serves one call, and tracks how far it got. */
public interface Operation {

    OperationKind kind();

    /** Reads what {@link #prepare} needs to know from the device. It changes nothing there. */
    default Mono<Void> learn(Turn turn) {
        return Mono.empty();
    }

    /**
     * Checks the work against the table and returns it, not yet started.
     *
     * @throws GattException if the table rules it out
     */
    Mono<? extends Result> prepare(Turn turn);

    /** Adds to a failure, from whatever cause, what had been done by then. */
    default GattException explain(GattException failure) {
        return failure.withoutOutcome();
    }

    /** Whether starting afresh after this explained failure can do no harm. */
    default boolean canRepeatAfter(GattException failure) {
        return false;
    }

    /** Whether a later operation may take its place while it waits. Such a one is carried out though its caller leaves. */
    default boolean isLatestOnly() {
        return false;
    }

    /** Whether it makes an earlier operation, which is still waiting, pointless. */
    default boolean replaces(Operation earlier) {
        return false;
    }

    /** Whether it is refused when the queue is full. */
    default boolean takesUpCapacity() {
        return true;
    }

    /** Whether it is the device's setup, which goes before all that waits. */
    default boolean isSetup() {
        return false;
    }

    /** Whether it is refused while the device's setup has failed. */
    default boolean needsSetup() {
        return true;
    }

    /** Whether it is let in while the device is reserved. */
    default boolean passesReservation() {
        return isSetup();
    }
}
