package io.gattway.device;

import java.util.function.Function;
import reactor.core.publisher.Mono;

/**
 * Switches a subscription on or off on the device. The table bounds how many there can be, so the
 * queue's capacity does not apply: a full queue must not leave a subscription in the wrong state.
 */
record SwitchOperation(OperationKind kind, Function<Turn, Mono<Void>> work) implements Operation {

    /** They wait as long as it takes, and before other calls, so that few notifications are missed. */
    static final CallOptions OPTIONS = new CallOptions(CallOptions.MAX_TIMEOUT, Priority.HIGH, null);

    @Override
    public Mono<Result> prepare(Turn turn) {
        return work.apply(turn).then(Mono.empty());
    }
}
