package io.gattway.loop;

import io.gattway.gatt.GattException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Runs tasks one at a time, each to its end, so that the state they share needs no other locks.
 *
 * <p>It has no thread of its own. Whoever hands in a task runs it, which spares a notification two
 * thread switches on its way from the bus to a socket. A task handed in by another task waits until
 * that one has ended, so no object is ever re-entered. Tasks must be short and must never block.
 */
public final class Loop implements Executor {

    private static final Logger log = LoggerFactory.getLogger(Loop.class);

    private final ReentrantLock lock = new ReentrantLock();
    private final Queue<Runnable> deferred = new ArrayDeque<>();
    private final Backlog backlog = new Backlog(this);
    private final Scheduler asScheduler = Schedulers.fromExecutor(this);
    private final Scheduler clock;
    private final RandomGenerator random;

    /** Time and chance come from outside, so that tests can own both. */
    public Loop(Scheduler clock, RandomGenerator random) {
        this.clock = clock;
        this.random = random;
    }

    @Override
    public void execute(Runnable task) {
        if (lock.isHeldByCurrentThread()) {
            deferred.add(task);
            return;
        }
        lock.lock();
        try {
            runGuarded(task);
            drain();
        } finally {
            lock.unlock();
        }
    }

    /** Answers a question about the state at once. */
    public <T> T call(Supplier<T> question) {
        if (lock.isHeldByCurrentThread()) {
            return question.get();
        }
        lock.lock();
        try {
            return question.get();
        } finally {
            try {
                drain();
            } finally {
                lock.unlock();
            }
        }
    }

    /**
     * Runs a piece of bulk work as a task, once no other task waits. All such work together gets the loop for only a
     * few milliseconds at a time, so a crowd of it delays nobody else.
     */
    public void whenFree(Runnable task) {
        execute(() -> backlog.add(task));
    }

    /** The same for a question, which is put only once the answer is asked for. */
    public <T> Mono<T> callWhenFree(Supplier<T> question) {
        return Mono.create(sink -> {
            var settled = new AtomicBoolean();
            sink.onCancel(() -> settled.set(true));
            sink.onRequest(count -> whenFree(() -> {
                if (!settled.getAndSet(true)) {
                    Mono.fromSupplier(question).subscribe(sink::success, sink::error);
                }
            }));
        });
    }

    private void drain() {
        runDeferred();
        for (Runnable task = backlog.next(); task != null; task = backlog.next()) {
            runGuarded(task);
            runDeferred();
        }
    }

    private void runDeferred() {
        for (Runnable task = deferred.poll(); task != null; task = deferred.poll()) {
            runGuarded(task);
        }
    }

    private static void runGuarded(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            // The thread is borrowed. If it were the one that reads the bus, its death would stop everything.
            log.error("A task failed", e);
        }
    }

    /** For {@code publishOn}: what follows it runs as a task. */
    public Scheduler scheduler() {
        return asScheduler;
    }

    public Instant now() {
        return Instant.ofEpochMilli(clock.now(TimeUnit.MILLISECONDS));
    }

    /** A reading of a clock that never jumps, for {@link #since}. A Raspberry Pi's wall clock does. */
    public long ticks() {
        return clock.now(TimeUnit.NANOSECONDS);
    }

    public Duration since(long ticks) {
        return Duration.ofNanos(ticks() - ticks);
    }

    /** The time that is left before a reading of {@link #ticks}. It is negative once that has passed. */
    public Duration until(long ticks) {
        return since(ticks).negated();
    }

    public RandomGenerator random() {
        return random;
    }

    /** Runs the task later. If the result is disposed on the loop, the task never runs. */
    public Disposable after(Duration delay, Runnable task) {
        Disposable.Swap handle = Disposables.swap();
        Runnable guarded = () -> execute(() -> {
            if (!handle.isDisposed()) {
                task.run();
            }
        });
        if (delay.isZero() || delay.isNegative()) {
            guarded.run();
        } else {
            handle.update(clock.schedule(guarded, TimeUnit.NANOSECONDS.convert(delay), TimeUnit.NANOSECONDS));
        }
        return handle;
    }

    /** Runs the task after each period, with the number of the round from 0, until disposed on the loop. */
    public Disposable repeat(Duration period, LongConsumer task) {
        var alarm = new Alarm(this);
        repeat(alarm, period, task, 0);
        return alarm::cancel;
    }

    private void repeat(Alarm alarm, Duration period, LongConsumer task, long round) {
        alarm.set(period, () -> {
            repeat(alarm, period, task, round + 1);
            task.accept(round);
        });
    }

    public Mono<Void> delay(Duration delay) {
        return Mono.create(sink -> sink.onCancel(after(delay, sink::success)));
    }

    /** Cancels the work and fails if it takes too long. */
    public <T> Mono<T> within(Duration limit, Mono<T> work, Supplier<GattException> failure) {
        return Mono.firstWithSignal(work, delay(limit).then(Mono.error(failure)));
    }

    /** The way in from other threads: the work is built, started and cancelled on the loop. */
    public <T> Mono<T> enter(Supplier<Mono<T>> work) {
        return Mono.create(sink -> {
            Disposable.Swap running = Disposables.swap();
            sink.onCancel(() -> execute(running::dispose));
            execute(() -> {
                if (!running.isDisposed()) {
                    // A second success, for the completion, would wipe out a value that has not been asked for yet.
                    running.update(Mono.defer(work)
                            .singleOptional()
                            .subscribe(result -> result.ifPresentOrElse(sink::success, sink::success), sink::error));
                }
            });
        });
    }

    /** Starts the work, and runs one of the callbacks as a task of its own unless disposed first. */
    public <T> Disposable await(Mono<T> work, Consumer<T> onValue, Consumer<GattException> onFailure) {
        Disposable.Swap handle = Disposables.swap();
        handle.update(work.subscribe(
                value -> unlessDisposed(handle, () -> onValue.accept(value)),
                failure -> unlessDisposed(handle, () -> onFailure.accept(typed(failure)))));
        return handle;
    }

    /** Like {@link #await}, for work that has no result. */
    public Disposable awaitEnd(Mono<Void> work, Runnable onEnd, Consumer<GattException> onFailure) {
        return await(work.thenReturn(true), ended -> onEnd.run(), onFailure);
    }

    /** Handles each item as a task of its own, in order, until disposed. */
    public <T> Disposable observe(Flux<T> items, Consumer<T> handler) {
        Disposable.Swap handle = Disposables.swap();
        handle.update(items.subscribe(item -> unlessDisposed(handle, () -> handler.accept(item))));
        return handle;
    }

    private void unlessDisposed(Disposable handle, Runnable task) {
        execute(() -> {
            if (!handle.isDisposed()) {
                task.run();
            }
        });
    }

    private static GattException typed(Throwable failure) {
        if (!(failure instanceof GattException)) {
            log.error("Unexpected failure", failure);
        }
        return GattException.from(failure);
    }
}
