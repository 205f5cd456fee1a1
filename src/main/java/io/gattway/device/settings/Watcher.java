package io.gattway.device.settings;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;

import io.gattway.device.CallOptions;
import io.gattway.device.Priority;
import io.gattway.device.Step;
import io.gattway.device.Watch;
import io.gattway.device.subscription.Subscription;
import io.gattway.events.EventHub;
import io.gattway.events.Payload;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import io.gattway.loop.Backoff;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** Keeps one watch going through every failure, until it is disposed. */
final class Watcher implements Disposable {

    private static final Logger log = LoggerFactory.getLogger(Watcher.class);

    private static final Backoff RETRY = new Backoff(ofSeconds(1), ofMinutes(5));
    private static final CallOptions POLL = CallOptions.DEFAULT.withPriority(Priority.LOW);

    private final ManagedDevice device;
    private final EventHub events;
    private final Loop loop;
    private final Watch watch;
    private final @Nullable RoutineRunner runner;
    private final Supplier<Duration> setupDelay;
    private final WatchHistory history;
    private final Alarm alarm;
    private final Disposable.Swap work = Disposables.swap();
    private final Disposable hold;

    private @Nullable String watchedLayout;
    private @Nullable ErrorCode lastProblem;
    private boolean hadTwins;
    private int failures;

    /** {@code runner} is for a watch that has steps. */
    Watcher(
            Loop loop,
            EventHub events,
            ManagedDevice device,
            Watch watch,
            @Nullable RoutineRunner runner,
            Supplier<Duration> setupDelay,
            WatchHistory history) {
        this.history = history;
        this.device = device;
        this.loop = loop;
        this.events = events;
        this.watch = watch;
        this.runner = runner;
        this.setupDelay = setupDelay;
        this.alarm = new Alarm(loop);
        // Between two polls the link may go idle, which spares the battery.
        this.hold = watch.every() == null ? device.holdLink() : Disposables.single();
        start(history.untilDue(watch));
    }

    void setupRecovered() {
        if (lastProblem == ErrorCode.SETUP_FAILED && alarm.isSet()) {
            start(Duration.ZERO);
        }
    }

    private void start(Duration delay) {
        alarm.set(delay, watch.every() == null ? this::subscribe : this::poll);
    }

    @Override
    public void dispose() {
        alarm.cancel();
        work.dispose();
        hold.dispose();
    }

    private void poll() {
        long started = loop.ticks();
        Duration every = requireNonNull(watch.every());

        // Once there is a link it may write, and must not be run again by the next owner.
        Mono<Void> noting = device.whenReady()
                .doOnNext(session -> history.ran(watch, loop.since(started)))
                .then(Mono.never());
        work.update(loop.awaitEnd(
                Mono.firstWithSignal(noting, pollOnce()),
                () -> {
                    recovered();
                    alarm.set(every.minus(loop.since(started)), this::poll);
                },
                failure -> {
                    report(failure);
                    Duration backoff = RETRY.after(++failures, loop.random());
                    alarm.set(backoff.compareTo(every) > 0 ? backoff : every, this::poll);
                }));
    }

    private Mono<Void> pollOnce() {
        CallOptions options = POLL.withTimeout(POLL.timeout().plus(setupDelay.get()));
        return runner != null
                ? runner.run(options, false)
                : device.read(
                                new Step.Read(requireNonNull(watch.path()), 0, null, null, watch.force() != null),
                                options)
                        .doOnNext(device::polled)
                        .then();
    }

    private void subscribe() {
        // The hold brings the link up at its own pace, behind callers who wait.
        Mono<Void> listening = device.whenReady().flatMap(session -> {
            Subscription subscription = device.subscriptionOf(resolve(session.table()));
            return subscription
                    .users()
                    .during(subscription.whenOn().doOnNext(on -> recovered()).then(subscription.whenEnded()));
        });
        work.update(loop.awaitEnd(listening, () -> alarm.set(Duration.ZERO, this::subscribe), failure -> {
            report(failure);
            alarm.set(failure.isTransient() ? ofSeconds(1) : RETRY.after(++failures, loop.random()), this::subscribe);
        }));
    }

    private Characteristic resolve(AttributeTable table) {
        Characteristic characteristic = table.resolveCharacteristic(requireNonNull(watch.path()));
        device.requireSubscribable(characteristic, watch.force() != null);
        if (watchedLayout != null
                && !watchedLayout.equals(table.layout())
                && (hadTwins || table.hasTwin(characteristic))) {
            throw ErrorCode.LAYOUT_CHANGED.because(
                    "The table has changed, and this path may now name a twin. Check it, then remove the watch and set it again.");
        }
        watchedLayout = table.layout();
        hadTwins = table.hasTwin(characteristic);
        return characteristic;
    }

    private void recovered() {
        failures = 0;
        lastProblem = null;
    }

    private void report(GattException failure) {
        String path = runner != null ? runner.pathOf(failure) : device.address().path() + "/" + watch.path();
        if (failure.code() != lastProblem) {
            log.warn(
                    "Cannot watch {} of {}: {}",
                    runner != null ? "the steps" : watch.path(),
                    device.address(),
                    failure.detail());
        }
        lastProblem = failure.code();
        events.publish(new Payload.Problem(device.address(), path, failure.code(), failure.detail(), false));
    }
}
