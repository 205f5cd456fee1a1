package io.gattway.device.scan;

import io.gattway.device.PresenceSettings;
import io.gattway.device.adapter.AdapterPool;
import io.gattway.events.Payload.PresenceChanged;
import io.gattway.gatt.LinkState;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Says when one device arrives and leaves. The two thresholds lie apart, so a signal on the edge does not flap. */
public final class Presence {

    /** The device that it is about. */
    public interface Listener {

        LinkState state();

        void presenceChanged(PresenceChanged.Move move, @Nullable Integer rssi);
    }

    /** How much of the smoothed signal each report makes up. */
    private static final double WEIGHT = 0.3;

    private static final Comparator<Signal> BY_STRENGTH = Comparator.comparingDouble(Signal::rssi);

    private final Listener device;
    private final AdapterPool adapters;
    private final Loop loop;
    private final PresenceSettings settings;
    private final Alarm silence;
    /** One for each adapter, as a far one's reports would drag down a near one's. */
    private final List<Signal> signals = new ArrayList<>(1);

    private record Signal(String adapter, double rssi, long ticks) {}

    private boolean present;
    private boolean hasLeft;
    private long lastHeard;

    public Presence(Loop loop, PresenceSettings settings, AdapterPool adapters, Listener device) {
        this.device = device;
        this.adapters = adapters;
        this.loop = loop;
        this.settings = settings;
        this.silence = new Alarm(loop);
    }

    /** A report with no signal counts as near enough. */
    public void heard(String adapter, @Nullable Integer rssi) {
        lastHeard = loop.ticks();
        signals.removeIf(signal -> loop.since(signal.ticks()).compareTo(settings.timeout()) > 0);
        smoothIn(adapter, rssi == null ? settings.arriveRssi() : rssi);
        double best = Collections.max(signals, BY_STRENGTH).rssi();
        if (present ? best <= settings.leaveRssi() : best >= settings.arriveRssi()) {
            announce(!present, rssi == null ? null : (int) Math.round(best));
        }
    }

    /** The strongest smoothed signal. Absent if the device has not been heard lately. */
    public @Nullable Integer signal() {
        return signals.stream()
                .filter(signal -> loop.since(signal.ticks()).compareTo(settings.timeout()) < 0)
                .max(BY_STRENGTH)
                .map(signal -> (int) Math.round(signal.rssi()))
                .orElse(null);
    }

    /** Absent if it has never arrived, or if nobody has been listening. */
    public PresenceChanged.@Nullable Move lastMove() {
        return present ? PresenceChanged.Move.ARRIVED : hasLeft ? PresenceChanged.Move.LEFT : null;
    }

    /** The device is being dropped from the list. */
    public void end() {
        if (present) {
            announce(false, null);
        }
    }

    private void smoothIn(String adapter, double level) {
        for (int i = 0; i < signals.size(); i++) {
            Signal old = signals.get(i);
            if (old.adapter().equals(adapter)) {
                signals.set(i, new Signal(adapter, old.rssi() + WEIGHT * (level - old.rssi()), lastHeard));
                return;
            }
        }
        signals.add(new Signal(adapter, level, lastHeard));
    }

    private void checkSilence() {
        Optional<Duration> listening = adapters.scanningFor();
        if (device.state() != LinkState.DISCONNECTED) {
            // A connected device does not advertise.
            lastHeard = loop.ticks();
        } else if (listening.isEmpty()) {
            // Nobody is listening, so silence says nothing. It arrives afresh when it is next heard.
            present = false;
            return;
        }
        Duration left = settings.timeout()
                .minus(Collections.min(List.of(loop.since(lastHeard), listening.orElse(Duration.ZERO))));
        if (left.toMillis() > 0) {
            silence.set(left, this::checkSilence);
        } else {
            announce(false, null);
        }
    }

    private void announce(boolean arrived, @Nullable Integer rssi) {
        present = arrived;
        hasLeft = !arrived;
        if (arrived) {
            silence.set(settings.timeout(), this::checkSilence);
        } else {
            silence.cancel();
        }
        device.presenceChanged(arrived ? PresenceChanged.Move.ARRIVED : PresenceChanged.Move.LEFT, rssi);
    }
}
