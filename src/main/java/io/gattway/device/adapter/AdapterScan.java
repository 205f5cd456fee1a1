package io.gattway.device.adapter;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.device.Telemetry;
import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import io.gattway.loop.Backoff;
import io.gattway.loop.Leases;
import io.gattway.loop.Loop;
import io.gattway.radio.Radio;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** Keeps one adapter scanning while that is wanted, through refusals and silence. */
public final class AdapterScan {

    /** The adapter that it runs on. */
    interface Host {

        String name();

        boolean isUsable();

        /** Whether no program has a link there. */
        boolean isUnused();

        /** The scan has started or stopped. */
        void announce();
    }

    private static final Logger log = LoggerFactory.getLogger(AdapterScan.class);

    private static final Backoff RETRY = new Backoff(ofMillis(500), ofSeconds(30));
    private static final int FAILURES_PER_POWER_CYCLE = 6;
    /** A controller may refuse to connect during a scan, but an absent device must not deafen us. */
    private static final Duration MAX_PAUSE = ofSeconds(2);
    /** No multiple of the usual advertising intervals, so that the same device is not missed at each refresh. */
    private static final Duration REFRESH = ofMillis(1300);

    private final Loop loop;
    private final Radio radio;
    private final Telemetry telemetry;
    private final Duration silenceTimeout;
    private final Host adapter;
    private final BooleanSupplier wanted;
    private final Leases pauses;
    private final Alarm retry;
    private final Alarm watchdog;
    private final Alarm refresh;

    private boolean running;
    private boolean restartDue;
    private @Nullable Disposable switching;
    private @Nullable String fault;
    private int failures;
    private long lastHeard;
    private long roundStart;
    private boolean heardInRound;
    private boolean heardRepeat;

    AdapterScan(
            Loop loop,
            Radio radio,
            Telemetry telemetry,
            Duration silenceTimeout,
            Host adapter,
            BooleanSupplier wanted) {
        this.loop = loop;
        this.radio = radio;
        this.telemetry = telemetry;
        this.silenceTimeout = silenceTimeout;
        this.adapter = adapter;
        this.wanted = wanted;
        this.pauses = new Leases(loop, this::reconcile);
        this.retry = new Alarm(loop);
        this.watchdog = new Alarm(loop);
        this.refresh = new Alarm(loop);
    }

    boolean isRunning() {
        return running;
    }

    public @Nullable String fault() {
        return fault;
    }

    /** A report has come. {@code previous} is when the same device's advertisement before it did. */
    public void heard(long now, long previous) {
        lastHeard = now;
        heardInRound = true;
        heardRepeat |= previous > roundStart;
    }

    /** Stops the scan while the work starts. */
    public <T> Mono<T> pausedFor(Mono<T> work) {
        return Mono.using(
                () -> {
                    Disposable pause = pauses.take();
                    reconcile();
                    return Disposables.composite(pause, loop.after(MAX_PAUSE, pause::dispose));
                },
                pause -> work,
                Disposable::dispose);
    }

    void adapterChanged() {
        if (!adapter.isUsable()) {
            running = false;
            watchdog.cancel();
            refresh.cancel();
            if (switching != null) {
                switching.dispose();
                switching = null;
            }
        }
        retry.cancel();
        reconcile();
    }

    void reconcile() {
        if (switching != null || !adapter.isUsable()) {
            return;
        }
        boolean shouldRun = wanted.getAsBoolean() && !pauses.any();
        if (running && (!shouldRun || restartDue)) {
            // If stopping fails, starting afresh is still the best next step.
            switching = loop.awaitEnd(
                    radio.stopScan(adapter.name()).onErrorComplete(), () -> switched(false), this::refused);
        } else if (!running && shouldRun && !retry.isSet()) {
            switching = loop.awaitEnd(radio.startScan(adapter.name()), () -> switched(true), this::refused);
        }
    }

    private void switched(boolean on) {
        switching = null;
        running = on;
        restartDue = false;
        if (on) {
            fault = null;
            failures = 0;
            lastHeard = loop.ticks();
            watch();
            beginRound();
        } else {
            watchdog.cancel();
            refresh.cancel();
        }
        adapter.announce();
        reconcile();
    }

    private void beginRound() {
        roundStart = loop.ticks();
        heardInRound = false;
        heardRepeat = false;
        refresh.set(REFRESH, this::refreshIfFiltered);
    }

    /** Some controllers report each address once in a scan. One that repeats itself needs no help. */
    private void refreshIfFiltered() {
        if (heardInRound && !heardRepeat && switching == null) {
            switching = loop.awaitEnd(radio.refreshScan(adapter.name()), this::refreshed, failure -> {
                restartDue = true;
                refreshed();
            });
        } else {
            heardRepeat = false;
            refresh.set(REFRESH, this::refreshIfFiltered);
        }
    }

    private void refreshed() {
        switching = null;
        beginRound();
        reconcile();
    }

    private void watch() {
        Duration left = silenceTimeout.minus(loop.since(lastHeard));
        if (left.toMillis() > 0) {
            watchdog.set(left, this::watch);
            return;
        }
        log.debug("The scan on {} has gone silent; restarting it", adapter.name());
        telemetry.scanRestarted();
        restartDue = true;
        reconcile();
    }

    private void refused(GattException failure) {
        switching = null;
        if (fault == null) {
            log.warn("{} cannot scan: {}", adapter.name(), failure.detail());
        }
        fault = failure.detail();
        retry.set(RETRY.after(++failures, loop.random()), this::reconcile);
        // A power cycle frees a stuck controller, but it would cut working links, be they ours or not.
        if (failures % FAILURES_PER_POWER_CYCLE == 0 && adapter.isUnused()) {
            log.warn("{} keeps refusing to scan; switching it off and on", adapter.name());

            loop.awaitEnd(
                    radio.setPowered(adapter.name(), false)
                            .onErrorComplete()
                            .then(Mono.defer(() -> radio.setPowered(adapter.name(), true))),
                    () -> {},
                    stuck -> log.warn("{} did not come back on: {}", adapter.name(), stuck.detail()));
        }
    }
}
