package io.gattway.device.queue;

import static java.nio.file.StandardOpenOption.WRITE;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.device.CallOptions;
import io.gattway.device.QueueSettings;
import io.gattway.device.Result;
import io.gattway.device.Telemetry;
import io.gattway.device.link.Session;
import io.gattway.device.link.SessionSource;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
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
public final class OperationQueue {

    private static final Backoff RETRY = new Backoff(ofMillis(100), ofSeconds(2));

    private final Loop loop;
    private final QueueSettings settings;
    private final Telemetry telemetry;
    private final SessionSource connection;
    private final WaitingCalls waiting = new WaitingCalls();
    private final Alarm retryPause;

    private @Nullable QueuedCall running;
    private @Nullable Disposable awaitingLink;
    private @Nullable Disposable use;
    private @Nullable GattException setupFailure;
    private @Nullable GattException reservation;
    private long tickets;

    public OperationQueue(Loop loop, QueueSettings settings, Telemetry telemetry, SessionSource connection) {
        this.loop = loop;
        this.settings = settings;
        this.telemetry = telemetry;
        this.connection = connection;
        this.retryPause = new Alarm(loop);
    }

    /** Queues the operation when subscribed to. Operations with no result complete empty. */
    public Mono<Result> submit(Operation operation, CallOptions options) {
        return Mono.create(caller -> {
            var call = new QueuedCall(loop, telemetry, operation, options, caller, ++tickets);
            caller.onCancel(() -> withdraw(call));
            admit(call);
        });
    }

    public int depth() {
        return waiting.size();
    }

    public boolean isRunning() {
        return running != null;
    }

    public boolean isWaiting(Predicate<Operation> wanted) {
        return waiting.findLast(call -> wanted.test(call.operation())).isPresent();
    }

    /** The operation of this class that is running, or else the last that waits. */
    public <T extends Operation> Optional<T> find(Class<T> type) {
        Predicate<QueuedCall> wanted = call -> type.isInstance(call.operation());
        return Optional.ofNullable(running)
                .filter(wanted)
                .or(() -> waiting.findLast(wanted))
                .map(call -> type.cast(call.operation()));
    }

    /** Whether anything is waiting or running that could change a value. */
    public boolean hasWrites() {
        Predicate<QueuedCall> writes = call -> switch (call.operation().kind()) {
            case WRITE, EXCHANGE, BATCH -> true;
            default -> false;
        };
        return (running != null && writes.test(running))
                || waiting.findLast(writes).isPresent();
    }

    /** Until this is called with null, each operation that needs the setup gets this failure in place of its turn. */
    public void setupFailed(@Nullable GattException failure) {
        setupFailure = failure;
    }

    /** Until this is called with null, new calls get this refusal. Those that wait already keep their turn. */
    public void reserved(@Nullable GattException refusal) {
        reservation = refusal;
    }

    public void requireUnreserved() {
        if (reservation != null) {
            throw reservation;
        }
    }

    public void failWaiting(GattException failure) {
        for (QueuedCall call : waiting.removeAll()) {
            call.retire();
            call.fail(failure);
        }
        advance();
    }

    /** Those that are forced go on waiting for a link. */
    public void failWaitingForSetup(GattException failure) {
        Stream.generate(() -> waiting.findLast(call -> call.operation().needsSetup()))
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .forEach(call -> {
                    waiting.remove(call);
                    call.retire();
                    call.fail(failure);
                });
        advance();
    }

    private void admit(QueuedCall call) {
        if (reservation != null && !call.operation().passesReservation()) {
            call.fail(reservation);
            return;
        }
        Optional<QueuedCall> older = call.operation().isLatestOnly()
                ? waiting.findLast(other -> call.operation().replaces(other.operation())
                        && Objects.equals(
                                other.options().layout(), call.options().layout()))
                : Optional.empty();
        if (older.isPresent()) {
            waiting.replace(older.get(), call);
            older.get().retire();
            older.get().succeed(new Result.Superseded(true, Outcome.NOT_SENT));
        } else if (isFull() && call.operation().takesUpCapacity()) {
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
        return waiting.size() >= settings.capacity();
    }

    private void withdraw(QueuedCall call) {
        // It may stand in for callers who were told that a newer value would arrive.
        if (call.operation().isLatestOnly()) {
            return;
        }
        call.abandon();
        if (waiting.remove(call)) {
            call.retire();
            loop.execute(this::advance);
        }
    }

    private void expire(QueuedCall call) {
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

    private void start(QueuedCall call, Session session) {
        running = call;
        call.countAttempt();
        var turn = new Turn(loop, session, call, () -> tickets);
        Mono<Result> work = Mono.defer(() -> {
            if (setupFailure != null && call.operation().needsSetup()) {
                return Mono.error(setupFailure);
            }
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

    private void failed(QueuedCall call, Turn turn, GattException failure) {
        boolean repeat = failure.isTransient()
                && !call.isAnswered()
                && call.attempts() < settings.attempts()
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

    private void finish(QueuedCall call, Turn turn) {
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
