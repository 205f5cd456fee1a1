package io.gattway.device.link;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.device.LinkSettings;
import io.gattway.device.Telemetry;
import io.gattway.device.link.ConnectAttempt.Opened;
import io.gattway.device.scan.Sighting;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import io.gattway.loop.Backoff;
import io.gattway.loop.Loop;
import io.gattway.radio.Radio;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes attempt after attempt to connect one device, for as long as its link is wanted. */
final class Connector implements ConnectAttempt.Owner {

    interface Listener {
        void opened(Opened link);

        /** It is taking long, or the cause has changed. It goes on. */
        void overdue();

        /** Another attempt at once would do no good. */
        void gaveUp(GattException failure);
    }

    private static final Backoff RETRY = new Backoff(ofMillis(100), ofSeconds(1));
    /** A device that is there and yet fails for so long is tried less often, unless a caller waits. */
    private static final Duration PERSISTENCE = ofSeconds(60);

    private final Loop loop;
    private final Radio radio;
    private final LinkSettings settings;
    private final Telemetry telemetry;
    private final ConnectAttempts attempts;
    private final Supplier<DeviceAddress> address;
    private final AdapterChoice choice;
    private final Demand demand;
    private final StaleBondDetector bond;
    private final Listener listener;
    private final Alarm patience;

    private @Nullable ConnectHistory history;
    private @Nullable ConnectAttempt attempt;
    private @Nullable DisconnectReason overdueFor;

    Connector(
            LinkSupport support,
            Supplier<DeviceAddress> address,
            AdapterChoice choice,
            Demand demand,
            StaleBondDetector bond,
            Listener listener) {
        this.loop = support.loop();
        this.radio = support.radio();
        this.settings = support.settings();
        this.telemetry = support.telemetry();
        this.attempts = support.attempts();
        this.address = address;
        this.choice = choice;
        this.demand = demand;
        this.bond = bond;
        this.listener = listener;
        this.patience = new Alarm(loop);
    }

    void start() {
        attemptAfter(Duration.ZERO);
    }

    /** Ends the attempt, if there is one, and forgets what went wrong. */
    void stop() {
        cancelAttempt();
        patience.cancel();
        history = null;
        overdueFor = null;
    }

    void heard(Sighting by) {
        if (attempt != null) {
            attempt.heard(by);
        }
    }

    void review() {
        if (attempt != null) {
            attempt.review();
        }
    }

    /** Why there is no link, once it has taken long enough to say. */
    Optional<DisconnectReason> reasonIfOverdue() {
        return Optional.ofNullable(overdueFor);
    }

    /** Why there is no link, if there is more to say than that it has not come yet. */
    Optional<DisconnectReason> reasonIfKnown() {
        return overdueFor != null || lastFailure().isPresent()
                ? Optional.of(ConnectFailures.reasonFor(cause()))
                : Optional.empty();
    }

    /** The failure for a caller whose deadline passed while it waited for the link. */
    GattException explainTimeout(Duration timeout) {
        if (lastFailure().isEmpty() && attempt != null && choice.best().isEmpty()) {
            return ConnectFailures.notFound(address(), timeout);
        }
        return reasonIfKnown().isPresent() && (attempt != null || lastFailure().isPresent())
                ? cause()
                : ConnectFailures.stillConnecting(address(), timeout);
    }

    @Override
    public DeviceAddress address() {
        return address.get();
    }

    @Override
    public boolean isUrgent() {
        return demand.hasWaiters();
    }

    @Override
    public void opened(Opened link) {
        attempt = null;
        listener.opened(link);
    }

    /** An attempt has failed, or its link has ended before it had a table. */
    @Override
    public void failed(GattException failure) {
        attempt = null;
        ConnectHistory record = history();
        record.failed(failure);
        GattException cause = cause();
        telemetry.connectEnded(cause.code());
        boolean noRoom = cause.code() == ErrorCode.LIMIT_REACHED;
        overdueFor = overdueFor == null && !noRoom ? null : ConnectFailures.reasonFor(cause);
        boolean hopeful = noRoom || !(record.hasFailedFor(PERSISTENCE) || bond.isSuspect());
        if (failure.isTransient() && !bond.isCertain() && (isUrgent() || (demand.holds.any() && hopeful))) {
            attemptAfter(RETRY.after(record.failures(), loop.random()));
            listener.overdue();
        } else {
            patience.cancel();
            listener.gaveUp(cause);
        }
    }

    private void attemptAfter(Duration delay) {
        cancelAttempt();
        if (overdueFor == null && !patience.isSet()) {
            patience.set(choice.best().isPresent() ? settings.connectTimeout() : settings.findTimeout(), () -> {
                overdueFor = ConnectFailures.reasonFor(cause());
                if (lastFailure().isEmpty() && attempt != null) {
                    telemetry.connectEnded(cause().code());
                }
                listener.overdue();
            });
        }
        attempt = new ConnectAttempt(loop, radio, attempts, choice, history(), this);
        attempt.start(delay);
    }

    private void cancelAttempt() {
        if (attempt != null) {
            attempt.cancel();
            attempt = null;
        }
    }

    private ConnectHistory history() {
        if (history == null) {
            history = new ConnectHistory(loop, address(), bond);
        }
        return history;
    }

    private Optional<GattException> lastFailure() {
        return Optional.ofNullable(history).flatMap(ConnectHistory::lastFailure);
    }

    private GattException cause() {
        Optional<Sighting> via = choice.best();
        GattException failure = lastFailure()
                .orElseGet(() -> via.isPresent()
                        ? ConnectFailures.noAnswer(address())
                        : ConnectFailures.notFound(address(), settings.findTimeout()));
        if (failure.code() == ErrorCode.DEVICE_UNREACHABLE && bond.isSuspect()) {
            return StaleBondDetector.staleBond(address());
        }
        boolean mayBeClash =
                failure.code() == ErrorCode.DEVICE_UNREACHABLE || failure.code() == ErrorCode.LIMIT_REACHED;
        return via.map(Sighting::adapter)
                .filter(adapter -> mayBeClash && choice.pool().tenant().hasCentrals(adapter.address()))
                .map(adapter -> ConnectFailures.namingCentral(failure, adapter))
                .orElse(failure);
    }
}
