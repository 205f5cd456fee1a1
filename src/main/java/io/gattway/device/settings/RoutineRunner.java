package io.gattway.device.settings;

import io.gattway.device.Baseline;
import io.gattway.device.CallOptions;
import io.gattway.device.Interceptor;
import io.gattway.device.OperationKind;
import io.gattway.device.Result;
import io.gattway.device.Routine;
import io.gattway.device.queue.Operation;
import io.gattway.device.queue.Turn;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/** Runs one routine on one device, and never lets it write once a path of it may name a twin. */
final class RoutineRunner {

    private static final Logger log = LoggerFactory.getLogger(RoutineRunner.class);

    private final ManagedDevice device;
    private final SettingsStore store;
    private final Routine routine;
    private final String baselineId;

    /** That of the last known table, by which the user chose the paths, until the first run stores it. */
    private @Nullable Baseline whenSet;

    private boolean hasWarned;

    RoutineRunner(ManagedDevice device, SettingsStore store, Routine routine, boolean fromProfile) {
        this.device = device;
        this.store = store;
        this.routine = routine;
        this.baselineId = fromProfile ? Baseline.PROFILE : routine.id();
        this.whenSet = routine.writes() && stored().isEmpty()
                ? device.lastTable().map(Baseline::of).orElse(null)
                : null;
    }

    Routine routine() {
        return routine;
    }

    /** Publishes what it reads, also before a failure. The timeout does not count its delays. */
    Mono<Void> run(CallOptions options, boolean asSetup) {
        return Mono.defer(() -> device.queue()
                        .submit(
                                new Run(asSetup),
                                options.withTimeout(options.timeout().plus(routine.delay()))))
                .doOnNext(batch -> publish(((Result.Batch) batch).results()))
                .doOnError(GattException.class, failure -> {
                    if (failure.facts().get("results") instanceof List<?> results) {
                        publish(results);
                    }
                })
                .onErrorMap(GattException.class, Routine::withoutPayload)
                .then();
    }

    /** That of the step which failed, or else the device's. */
    String pathOf(GattException failure) {
        return device.address().path()
                + routine.pathOf(failure).map(path -> "/" + path).orElse("");
    }

    private void publish(List<?> results) {
        for (Object result : results) {
            if (result instanceof Result.Value value) {
                device.polled(value);
            }
        }
    }

    private Optional<Baseline> stored() {
        return store.index().baselineOf(device.address(), baselineId);
    }

    /**
     * It is on disk before the first write, so that a restart does not lift the guard. Where there are no twins, a full disk
     * must not take the device away: it then guards from memory, and storing is tried again at the next run.
     */
    private Mono<Baseline> baseline(AttributeTable table) {
        return stored().map(Mono::just).orElseGet(() -> {
            Baseline first = whenSet != null ? whenSet : Baseline.of(table);
            whenSet = first;
            return store.change(index -> index.withBaseline(device.address(), baselineId, first))
                    .doOnSuccess(saved -> whenSet = null)
                    .onErrorComplete(failure -> first.twins().isEmpty() && cannotStore(failure))
                    .thenReturn(first);
        });
    }

    private boolean cannotStore(Throwable failure) {
        if (!(failure instanceof GattException known)
                || (known.code() != ErrorCode.STORAGE_FAILED && known.code() != ErrorCode.LIMIT_REACHED)) {
            return false;
        }
        if (!hasWarned) {
            hasWarned = true;
            log.warn(
                    "The table that the steps of {} were set for cannot be stored: {}",
                    device.address(),
                    known.detail());
        }
        return true;
    }

    /** One run: the batch, behind the guard. */
    private final class Run implements Operation {
        private final boolean isSetup;
        private final Operation batch = device.batch(routine.steps(), this::refuseTwin);
        private Set<Integer> doubtful = Set.of();

        Run(boolean isSetup) {
            this.isSetup = isSetup;
        }

        @Override
        public OperationKind kind() {
            return batch.kind();
        }

        @Override
        public Mono<Void> learn(Turn turn) {
            Mono<Baseline> guard = routine.writes() ? baseline(turn.table()) : Mono.empty();
            return guard.doOnNext(baseline -> doubtful = baseline.doubtfulIn(turn.table()))
                    .then(Mono.defer(() -> batch.learn(turn)));
        }

        @Override
        public Mono<? extends Result> prepare(Turn turn) {
            // Its settings may have gone while the baseline was being stored.
            return turn.callerHasLeft() ? Mono.error(Turn.stopped()) : batch.prepare(turn);
        }

        private void refuseTwin(Interceptor.Attempt attempt) {
            if (doubtful.contains(attempt.attribute().handle())) {
                throw ErrorCode.LAYOUT_CHANGED.because(
                        "The table has changed, and this path may now name a twin. Check it, then remove the setting and set it again.");
            }
        }

        @Override
        public GattException explain(GattException failure) {
            return batch.explain(failure);
        }

        /** A setup belongs to its link, and must not ask for another. */
        @Override
        public boolean canRepeatAfter(GattException failure) {
            return !isSetup && batch.canRepeatAfter(failure);
        }

        @Override
        public boolean isSetup() {
            return isSetup;
        }

        @Override
        public boolean needsSetup() {
            return !isSetup;
        }

        @Override
        public boolean takesUpCapacity() {
            return !isSetup;
        }
    }
}
