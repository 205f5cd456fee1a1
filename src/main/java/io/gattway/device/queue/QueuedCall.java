package io.gattway.device.queue;

import io.gattway.device.CallOptions;
import io.gattway.device.Result;
import io.gattway.device.Telemetry;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.publisher.Sinks;

/** An operation with its caller, who gets exactly one answer. */
final class QueuedCall {

    private final Loop loop;
    private final Telemetry telemetry;
    private final Operation operation;
    private final CallOptions options;
    private final MonoSink<Result> caller;
    private final long ticket;
    private final long madeAt;
    private final Alarm deadline;
    private final Sinks.Empty<Void> expiry = Sinks.unsafe().empty();

    private final Sinks.Empty<Void> departure = Sinks.unsafe().empty();
    private @Nullable Runnable releaseMemory;
    private boolean answered;
    private boolean expired;
    private int attempts;
    private int overtaken;

    QueuedCall(
            Loop loop,
            Telemetry telemetry,
            Operation operation,
            CallOptions options,
            MonoSink<Result> caller,
            long ticket) {
        this.loop = loop;
        this.telemetry = telemetry;
        this.operation = operation;
        this.options = options;
        this.caller = caller;
        this.ticket = ticket;
        this.madeAt = loop.ticks();
        this.deadline = new Alarm(loop);
    }

    Operation operation() {
        return operation;
    }

    CallOptions options() {
        return options;
    }

    long ticket() {
        return ticket;
    }

    /** The call is in the queue, where it may outlive its caller, until it is retired. */
    void enter(Runnable onDeadline) {
        releaseMemory = options.memory().keep();
        deadline.set(options.timeout(), () -> {
            expired = true;
            onDeadline.run();
            expiry.tryEmitEmpty();
        });
    }

    /** The clock is asked too, as a process that wakes from a pause runs its timers one by one. */
    boolean hasExpired() {
        return expired || loop.since(madeAt).compareTo(options.timeout()) > 0;
    }

    Mono<Void> expiry() {
        return expiry.asMono();
    }

    int timesOvertaken() {
        return overtaken;
    }

    void overtake() {
        overtaken++;
    }

    int attempts() {
        return attempts;
    }

    void countAttempt() {
        if (attempts++ == 0) {
            telemetry.operationStarted(operation.kind(), loop.since(madeAt));
        }
    }

    boolean isAnswered() {
        return answered;
    }

    /** The caller is gone. The deadline still stands, as it bounds work that has begun. */
    void abandon() {
        answered = true;
        departure.tryEmitEmpty();
    }

    Mono<Void> departure() {
        return departure.asMono();
    }

    /** The call is out of the queue for good. */
    void retire() {
        deadline.cancel();
        if (releaseMemory != null) {
            releaseMemory.run();
            releaseMemory = null;
        }
    }

    void succeed(@Nullable Result result) {
        if (answer(null)) {
            caller.success(result);
        }
    }

    void fail(GattException failure) {
        if (answer(failure.code())) {
            caller.error(operation.explain(failure));
        }
    }

    private boolean answer(@Nullable ErrorCode failure) {
        if (answered) {
            return false;
        }
        answered = true;
        telemetry.operationEnded(operation.kind(), failure, loop.since(madeAt));
        return true;
    }
}
