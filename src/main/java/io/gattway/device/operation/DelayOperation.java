package io.gattway.device.operation;

import io.gattway.device.OperationKind;
import io.gattway.device.Result;
import io.gattway.device.Step;
import io.gattway.device.queue.Operation;
import io.gattway.device.queue.Turn;
import reactor.core.publisher.Mono;

/** Keeps the device for a while, between two steps of a batch. */
record DelayOperation(Step.Delay delay) implements Operation {

    @Override
    public OperationKind kind() {
        return OperationKind.DELAY;
    }

    @Override
    public boolean needsSetup() {
        return false;
    }

    @Override
    public Mono<Result.Delayed> prepare(Turn turn) {
        return turn.pause(delay.duration()).thenReturn(new Result.Delayed(delay.duration()));
    }
}
