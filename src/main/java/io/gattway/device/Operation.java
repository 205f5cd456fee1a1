package io.gattway.device;

import io.gattway.gatt.GattException;
import reactor.core.publisher.Mono;

/** One piece of work that has the device to itself. An instance serves one call, and tracks how far it got. */
interface Operation {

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

    static Operation of(Step step, Device device) {
        if (step instanceof Step.Read read) {
            return new ReadOperation(read, device);
        }
        if (step instanceof Step.Write write) {
            return new WriteOperation(write, device);
        }
        if (step instanceof Step.Exchange exchange) {
            return new ExchangeOperation(exchange, device);
        }
        return new DelayOperation((Step.Delay) step);
    }
}
