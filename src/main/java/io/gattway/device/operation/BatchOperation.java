package io.gattway.device.operation;

import io.gattway.device.OperationKind;
import io.gattway.device.Result;
import io.gattway.device.queue.Operation;
import io.gattway.device.queue.ResultWeight;
import io.gattway.device.queue.Turn;
import io.gattway.device.value.ValueCache;
import io.gattway.gatt.Att;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import java.util.ArrayList;
import java.util.List;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Runs steps with nothing in between. All are checked before the first is sent. */
final class BatchOperation implements Operation {

    private final ValueCache values;
    private final List<Operation> steps;
    private final List<Result> results = new ArrayList<>();
    private final boolean writes;
    private boolean started;

    BatchOperation(List<Operation> steps, ValueCache values) {
        this.steps = steps;
        this.values = values;
        this.writes = steps.stream()
                .map(Operation::kind)
                .anyMatch(kind -> kind == OperationKind.WRITE || kind == OperationKind.EXCHANGE);
    }

    @Override
    public OperationKind kind() {
        return OperationKind.BATCH;
    }

    @Override
    public boolean needsSetup() {
        return steps.stream().anyMatch(Operation::needsSetup);
    }

    @Override
    public Mono<Void> learn(Turn turn) {
        // A path that does not resolve is for prepare to report, with its step.
        return Flux.fromIterable(steps)
                .concatMap(step -> {
                    try {
                        return step.learn(turn);
                    } catch (GattException unresolved) {
                        return Mono.empty();
                    }
                })
                .then();
    }

    @Override
    public Mono<Result.Batch> prepare(Turn turn) {
        started = false;
        List<Mono<? extends Result>> prepared = new ArrayList<>();
        for (Operation step : steps) {
            try {
                prepared.add(step.prepare(turn));
            } catch (GattException refused) {
                throw refused.at("steps[" + prepared.size() + "]").with("step", prepared.size());
            }
        }
        Mono<Result.Batch> all = Flux.fromIterable(prepared)
                .concatMap(step -> run(turn, step))
                .then(Mono.fromSupplier(() -> new Result.Batch(List.copyOf(results))))
                .doOnSubscribe(admitted -> started = true);
        return turn.reserving(steps.size() * ResultWeight.ofValue(Att.MAX_VALUE_LENGTH), all);
    }

    private Mono<? extends Result> run(Turn turn, Mono<? extends Result> step) {
        // A device may need all the writes of a batch, but reads and delays are of use only to the caller.
        if (!writes && turn.callerHasLeft()) {
            return Mono.error(Turn.stopped());
        }
        OperationKind kind = steps.get(currentStep()).kind();
        // A batch may poll: each of its reads is a read of its own.
        values.stopSharing();
        Mono<Result> work = !writes && kind == OperationKind.DELAY
                ? Mono.firstWithSignal(step, turn.whenCallerLeaves().then(Mono.error(Turn::stopped)))
                : step.cast(Result.class);
        return work.doOnNext(result -> {
            results.add(result);
            // An exchange counts its own reply.
            if (kind != OperationKind.EXCHANGE) {
                turn.collected(result);
            }
        });
    }

    @Override
    public GattException explain(GattException failure) {
        if (!started) {
            return failure.with(Outcome.NOT_SENT).with("results", List.of());
        }
        int step = currentStep();
        return steps.get(step)
                .explain(failure)
                .at("steps[" + step + "]")
                .with("step", step)
                .with("results", List.copyOf(results));
    }

    @Override
    public boolean canRepeatAfter(GattException failure) {
        return results.isEmpty() && steps.get(0).canRepeatAfter(failure);
    }

    private int currentStep() {
        return Math.min(results.size(), steps.size() - 1);
    }
}
