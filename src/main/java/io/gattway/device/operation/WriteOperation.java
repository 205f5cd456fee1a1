package io.gattway.device.operation;

import static java.time.Duration.ofMillis;
import static java.util.Objects.requireNonNull;

import io.gattway.device.OperationKind;
import io.gattway.device.Result;
import io.gattway.device.Step;
import io.gattway.device.control.Boost;
import io.gattway.device.operation.WritePlanner.Plan;
import io.gattway.device.queue.Operation;
import io.gattway.device.queue.Turn;
import io.gattway.device.value.ValueCache;
import io.gattway.events.EventHub;
import io.gattway.events.Payload;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes a value, whole or as a series of chunks. */
final class WriteOperation implements Operation {

    private static final Duration PROGRESS_INTERVAL = ofMillis(250);

    /** Less is sent before a change of the interval takes effect. */
    private static final int WORTH_A_BOOST = 2048;

    private final Step.Write write;
    private final WritePlanner planner;
    private final ValueCache values;
    private final Loop loop;
    private final EventHub events;
    private final Supplier<DeviceAddress> device;
    private final Boost boost;
    private int bytesSent;
    private boolean inFlight;
    private boolean anyDelivered;
    private long lastProgress;

    WriteOperation(
            Step.Write write,
            WritePlanner planner,
            ValueCache values,
            Loop loop,
            EventHub events,
            Supplier<DeviceAddress> device,
            Boost boost) {
        this.boost = boost;
        this.write = write;
        this.planner = planner;
        this.values = values;
        this.loop = loop;
        this.events = events;
        this.device = device;
    }

    @Override
    public OperationKind kind() {
        return OperationKind.WRITE;
    }

    @Override
    public boolean needsSetup() {
        return !write.force();
    }

    @Override
    public Mono<Void> learn(Turn turn) {
        return planner.learn(turn, write);
    }

    @Override
    public Mono<Result.Written> prepare(Turn turn) {
        Plan plan = planner.plan(write, turn.table(), turn.mtu());
        int length = plan.value().length();
        int chunks = Math.max(1, (length + plan.chunkSize() - 1) / plan.chunkSize());
        Mono<Result.Written> writing = Flux.range(0, chunks)
                .concatMap(number ->
                        (number == 0 ? Mono.<Void>empty() : pace(turn)).then(Mono.defer(() -> sendNext(turn, plan))))
                .then(Mono.fromSupplier(() -> {
                    events.publish(
                            new Payload.Written(device.get(), plan.attribute().path(), length));
                    return new Result.Written(plan.attribute().path(), length);
                }));
        return length >= WORTH_A_BOOST
                        && requireNonNull(write.chunking()).pace().isZero()
                ? boost.during(writing)
                : writing;
    }

    private Mono<Void> pace(Turn turn) {
        return Mono.firstWithSignal(turn.pause(requireNonNull(write.chunking()).pace()), turn.whenCallerLeaves());
    }

    private Mono<Void> sendNext(Turn turn, Plan plan) {
        // Hanging up is the only way to abort a long transfer.
        if (bytesSent > 0 && turn.callerHasLeft()) {
            return Mono.error(Turn.stopped());
        }
        Bytes chunk = plan.value()
                .slice(
                        bytesSent,
                        Math.min(bytesSent + plan.chunkSize(), plan.value().length()));
        return turn.send(link -> {
                    inFlight = true;
                    values.written(plan.attribute());
                    return link.write(plan.attribute(), chunk, plan.mode(), write.offset());
                })
                // A notification that crossed the write has the value from before it.
                .doOnTerminate(() -> values.written(plan.attribute()))
                .doOnError(
                        GattException.class,
                        failure -> inFlight &= !failure.outcome().equals(Optional.of(Outcome.NOT_SENT)))
                .doOnSuccess(done -> delivered(plan, chunk));
    }

    private void delivered(Plan plan, Bytes chunk) {
        boolean due = !anyDelivered || loop.since(lastProgress).compareTo(PROGRESS_INTERVAL) >= 0;
        inFlight = false;
        anyDelivered = true;
        bytesSent += chunk.length();
        if (write.chunking() != null && (due || bytesSent == plan.value().length())) {
            lastProgress = loop.ticks();
            events.publish(new Payload.Progress(
                    device.get(),
                    plan.attribute().path(),
                    bytesSent,
                    plan.value().length()));
        }
    }

    @Override
    public GattException explain(GattException failure) {
        Outcome outcome;
        if (inFlight) {
            outcome = failure.outcome().orElse(Outcome.UNKNOWN);
        } else {
            outcome = anyDelivered ? Outcome.UNKNOWN : Outcome.NOT_SENT;
        }
        return write.chunking() == null
                ? failure.with(outcome)
                : failure.with(outcome).with("bytesSent", bytesSent);
    }

    @Override
    public boolean canRepeatAfter(GattException failure) {
        return !inFlight && !anyDelivered;
    }

    boolean hasDelivered() {
        return anyDelivered;
    }

    @Override
    public boolean isLatestOnly() {
        return write.latest();
    }

    @Override
    public boolean replaces(Operation earlier) {
        return earlier instanceof WriteOperation other
                && other.isLatestOnly()
                && planner.overwrites(write, other.write);
    }
}
