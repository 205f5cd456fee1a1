package io.gattway.device;

import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import java.util.ArrayList;
import java.util.List;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Runs steps with nothing in between. All are checked before the first is sent. */
final class BatchOperation implements Operation {

    private final Device device;
    private final List<Operation> steps;
    private final List<Result> results = new ArrayList<>();
    private boolean started;

    BatchOperation(List<Step> steps, Device device) {
        this.device = device;
        this.steps = steps.stream().map(step -> Operation.of(step, device)).toList();
    }

    @Override
    public OperationKind kind() {
        return OperationKind.BATCH;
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
        started = true;
        return Flux.fromIterable(prepared)
                .concatMap(step -> Mono.defer(() -> {
                    // A batch may poll: each of its reads is a read of its own.
                    device.values().stopSharing();
                    return step.doOnNext(results::add);
                }))
                .then(Mono.fromSupplier(() -> new Result.Batch(List.copyOf(results))));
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
