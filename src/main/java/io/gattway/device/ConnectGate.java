package io.gattway.device;

import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.radio.Link;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * Lets one connection attempt at a time use an adapter, as the kernel does. An attempt that keeps
 * others waiting is cancelled after its turn, so that a device which is gone cannot hog the adapter.
 */
final class ConnectGate {

    /** Attempts that a caller waits for go first, but only so many in a row. */
    private static final int MAX_URGENT_IN_A_ROW = 4;

    private static final class Attempt {
        final BooleanSupplier isUrgent;
        final Mono<Link> work;
        final MonoSink<Link> result;
        final Disposable.Swap running = Disposables.swap();

        Attempt(BooleanSupplier isUrgent, Mono<Link> work, MonoSink<Link> result) {
            this.isUrgent = isUrgent;
            this.work = work;
            this.result = result;
        }
    }

    private final Loop loop;
    private final Duration turnLength;
    private final List<Attempt> waiting = new ArrayList<>();
    private final Alarm turn;

    private @Nullable Attempt current;
    private int urgentInARow;

    ConnectGate(Loop loop, Duration turnLength) {
        this.loop = loop;
        this.turnLength = turnLength;
        this.turn = new Alarm(loop);
    }

    /** Runs the work in its turn. Completes empty if it had to give way. */
    Mono<Link> inTurn(BooleanSupplier isUrgent, Mono<Link> work) {
        return Mono.create(result -> {
            var attempt = new Attempt(isUrgent, work, result);
            result.onCancel(() -> leave(attempt));
            waiting.add(attempt);
            loop.execute(this::advance);
        });
    }

    int attempts() {
        return waiting.size() + (current == null ? 0 : 1);
    }

    void failAll(GattException failure) {
        List<Attempt> all = new ArrayList<>(waiting);
        if (current != null) {
            all.add(0, current);
        }
        all.forEach(this::leave);
        all.forEach(attempt -> attempt.result.error(failure));
    }

    private void leave(Attempt attempt) {
        attempt.running.dispose();
        waiting.remove(attempt);
        if (attempt.equals(current)) {
            current = null;
            turn.cancel();
            loop.execute(this::advance);
        }
    }

    private void advance() {
        if (waiting.isEmpty()) {
            return;
        }
        Attempt overdue = current;
        if (overdue == null) {
            start(takeNext());
        } else if (!turn.isSet()) {
            leave(overdue);
            overdue.result.success();
        }
    }

    private Attempt takeNext() {
        boolean wantUrgent = urgentInARow < MAX_URGENT_IN_A_ROW;
        Attempt next = waiting.stream()
                .filter(attempt -> attempt.isUrgent.getAsBoolean() == wantUrgent)
                .findFirst()
                .orElse(waiting.get(0));
        urgentInARow = next.isUrgent.getAsBoolean() ? urgentInARow + 1 : 0;
        waiting.remove(next);
        return next;
    }

    private void start(Attempt attempt) {
        current = attempt;
        turn.set(turnLength, this::advance);
        // The link is handed on at once: a cancellation in between would leave it open with no owner.
        attempt.running.update(attempt.work.subscribe(
                link -> {
                    attempt.result.success(link);
                    leave(attempt);
                },
                failure -> {
                    attempt.result.error(failure);
                    leave(attempt);
                }));
    }
}
