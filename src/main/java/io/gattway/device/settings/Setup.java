package io.gattway.device.settings;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.function.Predicate.not;

import io.gattway.device.CallOptions;
import io.gattway.device.Routine;
import io.gattway.device.queue.Operation;
import io.gattway.events.Payload;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.loop.Alarm;
import io.gattway.loop.Backoff;
import io.gattway.loop.Loop;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;

/**
 * Runs a device's setup first on each link. While it has failed, the queue refuses what needs it, and it is tried again
 * for as long as the link stands. It never asks for a link.
 */
final class Setup {
    private static final Logger log = LoggerFactory.getLogger(Setup.class);
    private static final Backoff RETRY = new Backoff(ofSeconds(1), ofMinutes(5));

    /** A device may hang up on a wrong password. After so many links, those who wait are told. */
    private static final int MAX_LOST_LINKS = 3;

    private final Loop loop;
    private final ManagedDevice device;
    private final Runnable onRecovery;
    private final Alarm retry;
    private final Disposable.Swap work = Disposables.swap();
    private @Nullable RoutineRunner runner;
    private @Nullable String lastProblem;
    private boolean hasLink;
    private int failures;

    Setup(Loop loop, ManagedDevice device, Runnable onRecovery) {
        this.loop = loop;
        this.device = device;
        this.onRecovery = onRecovery;
        this.retry = new Alarm(loop);
    }

    @Nullable
    Routine routine() {
        return runner == null ? null : runner.routine();
    }

    /** How much longer than usual a call may have to wait on a new link. */
    Duration delay() {
        return runner == null ? Duration.ZERO : runner.routine().delay();
    }

    /** Other steps run on the link that stands too, so that a mistake can be mended at once. */
    void use(@Nullable RoutineRunner next) {
        stop();
        runner = next;
        failures = 0;
        if (next == null) {
            succeeded();
        } else {
            run();
        }
    }

    /** A new table on the same link needs no new setup, which may itself be what unlocks more services. */
    void tableStands() {
        if (!hasLink) {
            hasLink = true;
            // A setup that keeps losing the link would never let a forced call through.
            if (failures >= MAX_LOST_LINKS && device.queue().isWaiting(not(Operation::needsSetup))) {
                retry.set(RETRY.after(failures, loop.random()), this::run);
            } else {
                run();
            }
        }
    }

    void linkEnded() {
        hasLink = false;
        retry.cancel();
        // One that has begun is about to fail, which must be told.
        if (device.queue().isWaiting(Operation::isSetup)) {
            stop();
        }
    }

    void retryNow() {
        if (retry.isSet()) {
            run();
        }
    }

    void close() {
        stop();
        runner = null;
    }

    private void stop() {
        retry.cancel();
        work.update(null);
    }

    private void run() {
        RoutineRunner steps = runner;
        if (steps == null || !hasLink) {
            return;
        }
        stop();
        // The queue must know the outcome before it starts the next call, so this cannot wait for a task of its own.
        work.update(steps.run(CallOptions.DEFAULT, true)
                .subscribe(null, failure -> failed(steps, GattException.from(failure)), this::succeeded));
    }

    private void succeeded() {
        device.queue().setupFailed(null);
        failures = 0;
        if (lastProblem != null) {
            lastProblem = null;
            loop.execute(onRecovery);
        }
    }

    private void failed(RoutineRunner steps, GattException cause) {
        String problem = "(%s): %s".formatted(Text.of(cause.code()), cause.detail());
        GattException failure = ErrorCode.SETUP_FAILED.because("The device's setup has failed " + problem
                + " Mend or remove it in the device's settings, or add force=true to a read or a write.");
        device.queue().setupFailed(failure);
        if (!problem.equals(lastProblem)) {
            log.warn("The setup of {} has failed {}", device.address(), problem, cause.getCause());
        }
        lastProblem = problem;
        failures++;
        device.announce(
                new Payload.Problem(device.address(), steps.pathOf(cause), failure.code(), failure.detail(), false));
        if (hasLink) {
            retry.set(RETRY.after(failures, loop.random()), this::run);
        }
        if (cause.code() == ErrorCode.LINK_LOST && failures >= MAX_LOST_LINKS) {
            loop.execute(() -> device.queue().failWaitingForSetup(failure));
        }
    }
}
