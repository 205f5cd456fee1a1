package io.gattway.device;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.publisher.Sinks;

/** An operation with its caller, who gets exactly one answer. */
final class Call {

    private final Context context;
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

    Call(Context context, Operation operation, CallOptions options, MonoSink<Result> caller, long ticket) {
        this.context = context;
        this.operation = operation;
        this.options = options;
        this.caller = caller;
        this.ticket = ticket;
        this.madeAt = context.loop().ticks();
        this.deadline = new Alarm(context.loop());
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

    boolean hasExpired() {
        return expired;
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
            context.telemetry()
                    .operationStarted(operation.kind(), context.loop().since(madeAt));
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
        context.telemetry()
                .operationEnded(operation.kind(), failure, context.loop().since(madeAt));
        return true;
    }
}
