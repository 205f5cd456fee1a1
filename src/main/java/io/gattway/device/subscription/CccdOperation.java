package io.gattway.device.subscription;

import io.gattway.device.CallOptions;
import io.gattway.device.OperationKind;
import io.gattway.device.Priority;
import io.gattway.device.Result;
import io.gattway.device.queue.Operation;
import io.gattway.device.queue.Turn;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/**
 * Switches a subscription on or off on the device, in its Client Characteristic Configuration descriptor. The table
 * bounds how many there can be, so the queue's capacity does not apply: a full queue must not leave a subscription in the wrong state.
 */
record CccdOperation(OperationKind kind, Function<Turn, Mono<Void>> work) implements Operation {

    /** They wait as long as it takes, and before other calls, so that few notifications are missed. */
    static final CallOptions OPTIONS = new CallOptions(CallOptions.MAX_TIMEOUT, Priority.HIGH, null);

    @Override
    public boolean takesUpCapacity() {
        return false;
    }

    @Override
    public Mono<Result> prepare(Turn turn) {
        return work.apply(turn).then(Mono.empty());
    }

    @Override
    public boolean needsSetup() {
        return kind == OperationKind.SUBSCRIBE;
    }

    @Override
    public boolean passesReservation() {
        return true;
    }
}
