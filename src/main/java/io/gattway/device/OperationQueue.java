package io.gattway.device;

import static java.nio.file.StandardOpenOption.WRITE;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.loop.Alarm;
import io.gattway.loop.Backoff;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/**
 * Gives one device to one operation at a time, and asks for the link while calls wait. A call that
 * is still waiting can be withdrawn; one that has started keeps the device until it ends.
 */
final class OperationQueue {

    private static final Backoff RETRY = new Backoff(ofMillis(100), ofSeconds(2));

    private final Context context;
    private final Loop loop;
    private final Connection connection;
    private final WaitingLine waiting = new WaitingLine();
    private final Alarm retryPause;

    private @Nullable Call running;
    private @Nullable Disposable awaitingLink;
    private @Nullable Disposable use;
    private long tickets;

    OperationQueue(Context context, Connection connection) {
        this.context = context;
        this.loop = context.loop();
        this.connection = connection;
        this.retryPause = new Alarm(loop);
    }

    /** Queues the operation when subscribed to. Operations with no result complete empty. */
    Mono<Result> submit(Operation operation, CallOptions options) {
        return Mono.create(caller -> {
            var call = new Call(context, operation, options, caller, ++tickets);
            caller.onCancel(() -> withdraw(call));
            admit(call);
        });
    }

    int depth() {
        return waiting.size();
    }

    Optional<Operation> running() {
        return Optional.ofNullable(running).map(Call::operation);
    }

    /** The pairing that is running or waiting, if any. */
    Optional<PairOperation> pairing() {
        return Stream.concat(
                        running().stream(),
                        waiting
                                .findLast(call -> call.operation() instanceof PairOperation)
                                .map(Call::operation)
                                .stream())
                .filter(PairOperation.class::isInstance)
                .map(PairOperation.class::cast)
                .findFirst();
    }

    long lastTicket() {
        return tickets;
    }

    /** Whether anything is waiting or running that could change a value. */
    boolean hasWrites() {
        Predicate<Call> writes = call -> switch (call.operation().kind()) {
            case WRITE, EXCHANGE, BATCH -> true;
            default -> false;
        };
        return (running != null && writes.test(running))
                || waiting.findLast(writes).isPresent();
    }

    void failWaiting(GattException failure) {
        for (Call call : waiting.removeAll()) {
            call.retire();
            call.fail(failure);
        }
        advance();
    }

    private void admit(Call call) {
        Optional<Call> older = call.operation() instanceof WriteOperation write && write.isLatestOnly()
                ? waiting.findLast(other -> other.operation() instanceof WriteOperation earlier
                        && write.replaces(earlier)
                        && Objects.equals(
                                other.options().layout(), call.options().layout()))
                : Optional.empty();
        if (older.isPresent()) {
            waiting.replace(older.get(), call);
            older.get().retire();
            older.get().succeed(Result.Superseded.INSTANCE);
        } else if (isFull() && !(call.operation() instanceof SwitchOperation)) {
            call.fail(ErrorCode.QUEUE_FULL.because(
                    "%d calls are waiting for this device. Send fewer at once, or raise gattway.queue.capacity."
                            .formatted(waiting.size())));
            return;
        } else {
            waiting.add(call);
        }
        call.enter(() -> expire(call));
        advance();
    }

    private boolean isFull() {
        return waiting.size() >= context.settings().queue().capacity();
    }

    private void withdraw(Call call) {
        // It may stand in for callers who were told that a newer value would arrive.
        if (call.operation() instanceof WriteOperation write && write.isLatestOnly()) {
            return;
        }
        call.abandon();
        if (waiting.remove(call)) {
            call.retire();
            loop.execute(this::advance);
        }
    }

    private void expire(Call call) {
        Duration timeout = call.options().timeout();
        if (!waiting.remove(call)) {
            call.fail(ErrorCode.TIMEOUT.because(
                    "The device did not finish within %s. Allow more with timeout=.".formatted(Text.of(timeout))));
            return;
        }
        call.retire();
        if (awaitingLink != null) {
            call.fail(connection.explainTimeout(timeout));
        } else {
            call.fail(ErrorCode.TIMEOUT.because(
                    "The call waited %s behind others for the device. Allow more with timeout=, or use priority=high."
                            .formatted(Text.of(timeout))));
        }
        advance();
    }

    private void advance() {
        if (running != null) {
            return;
        }
        if (waiting.isEmpty()) {
            rest();
            return;
        }
        if (use == null) {
            use = connection.uses().take();
        }
        if (retryPause.isSet() || awaitingLink != null) {
            return;
        }
        // The next call is chosen only once the link is up, so priorities and deadlines apply until then.
        connection.session().ifPresentOrElse(session -> start(waiting.takeNext(), session), this::awaitLink);
    }

    private void rest() {
        retryPause.cancel();
        if (awaitingLink != null) {
            awaitingLink.dispose();
            awaitingLink = null;
        }
        if (use != null) {
            use.dispose();
            use = null;
        }
    }

    private void awaitLink() {
        awaitingLink = loop.await(
                connection.ready(),
                session -> {
                    awaitingLink = null;
                    advance();
                },
                failure -> {
                    awaitingLink = null;
                    failWaiting(failure);
                });
    }

    private void start(Call call, Session session) {
        running = call;
        call.countAttempt();
        var turn = new Turn(loop, session, call);
        Mono<Result> work = Mono.defer(() -> {
            session.table().requireLayout(call.options().layout());
            return call.operation()
                    .learn(turn)
                    .then(Mono.defer(() -> call.operation().prepare(turn)));
        });
        loop.await(
                work.singleOptional(),
                result -> {
                    call.succeed(result.orElse(null));
                    finish(call, turn);
                },
                failure -> failed(call, turn, connection.blameBond(failure)));
    }

    private void failed(Call call, Turn turn, GattException failure) {
        boolean repeat = failure.isTransient()
                && !call.isAnswered()
                && call.attempts() < context.settings().queue().attempts()
                && !connection.wasDroppedOnPurpose()
                && call.operation().canRepeatAfter(call.operation().explain(failure));
        if (repeat) {
            running = null;
            waiting.putBack(call);
            retryPause.set(RETRY.after(call.attempts(), loop.random()), this::advance);
        } else {
            call.fail(failure);
            finish(call, turn);
        }
    }

    private void finish(Call call, Turn turn) {
        call.retire();
        running = null;
        if (turn.hasSent() || waiting.isEmpty()) {
            advance();
        } else {
            // A whole queue of calls that need nothing from the device would otherwise run in one go.
            loop.whenFree(this::advance);
        }
    }
}
