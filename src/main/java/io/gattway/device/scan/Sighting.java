package io.gattway.device.scan;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;

import io.gattway.device.adapter.Adapter;
import io.gattway.loop.Loop;
import io.gattway.radio.RadioEvent;
import java.time.Duration;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one adapter knows of one device. */
public final class Sighting {

    /** What an unknown signal counts as when adapters are compared. */
    private static final int FAINT_RSSI = -90;

    private static final int DECIBELS_PER_LINK = 3;
    private static final int DECIBELS_PER_FAILURE = 25;
    private static final Duration FAILURE_MEMORY = ofMinutes(5);
    /** Reports so close together are one advertisement and its scan response. */
    private static final long SAME_ADVERTISEMENT = ofMillis(150).toNanos();

    private final Loop loop;
    private final Adapter adapter;

    private int rssi = FAINT_RSSI;
    private boolean hasRssi;
    private boolean paired;
    private boolean linked;
    private boolean connected;
    private boolean privateAddress;
    private boolean outOfRange;
    private int advertisements;
    private long lastAdvertisement;
    private long interval;
    private boolean hasHadLink;
    private long linkEnded;
    private int failures;
    private long lastFailure;

    Sighting(Loop loop, Adapter adapter) {
        this.loop = loop;
        this.adapter = adapter;
    }

    public Adapter adapter() {
        return adapter;
    }

    public boolean isPaired() {
        return paired;
    }

    /** Whether the stack has a working GATT link, which need not be ours. */
    public boolean isLinked() {
        return linked;
    }

    /** Whether the stack has a link of any kind. */
    public boolean isConnected() {
        return connected;
    }

    public boolean hasPrivateAddress() {
        return privateAddress;
    }

    public boolean isFaint() {
        return hasRssi && rssi <= FAINT_RSSI;
    }

    public void update(RadioEvent.PeerChanged news) {
        paired = news.paired();
        linked = news.linked();
        privateAddress = news.privateAddress();
        setConnected(news.connected());
    }

    void removed() {
        linked = false;
        setConnected(false);
    }

    private void setConnected(boolean now) {
        if (now != connected) {
            connected = now;
            hasHadLink = true;
            linkEnded = loop.ticks();
            adapter.links().stackLinkChanged(now);
        }
    }

    /** Returns whether the report is of a new advertisement. */
    public boolean heard(@Nullable Integer signal) {
        if (signal != null) {
            measured(signal);
        }
        outOfRange = false;
        long now = loop.ticks();
        boolean isNew = advertisements == 0 || now - lastAdvertisement >= SAME_ADVERTISEMENT;
        adapter.scan().heard(now, isNew && advertisements > 0 ? lastAdvertisement : Long.MIN_VALUE);
        if (isNew) {
            interval = now - lastAdvertisement;
            advertisements++;
            lastAdvertisement = now;
        }
        return isNew;
    }

    public void measured(int signal) {
        rssi = signal;
        hasRssi = true;
    }

    public boolean wasHeardWithin(Duration time) {
        return advertisements > 0 && loop.since(lastAdvertisement).compareTo(time) < 0;
    }

    /** How long ago it last heard the device or had a link to it, if it ever has. */
    public Optional<Duration> silence() {
        return Stream.of(advertisements > 0 ? lastAdvertisement : null, hasHadLink ? linkEnded : null)
                .filter(Objects::nonNull)
                .map(loop::since)
                .min(Comparator.naturalOrder());
    }

    /** The time between the last two advertisements. */
    public Optional<Duration> interval() {
        return advertisements > 1 ? Optional.of(Duration.ofNanos(interval)) : Optional.empty();
    }

    /** Another adapter hears the device and this one does not. That lasts until it does. */
    public void lostRange() {
        outOfRange = true;
    }

    public boolean isOutOfRange() {
        return outOfRange;
    }

    public void connected() {
        outOfRange = false;
        failures = 0;
    }

    public void failed() {
        failures = recentFailures() + 1;
        lastFailure = loop.ticks();
    }

    public int recentFailures() {
        return failures > 0 && loop.since(lastFailure).compareTo(FAILURE_MEMORY) < 0 ? failures : 0;
    }

    /** The signal in dBm, less a price for the adapter's load and its recent failures with this device. */
    public int score() {
        return scoreWith(recentFailures());
    }

    /** The same with a bound on the price of failures, so that a device which refuses everybody comes to rest. */
    public int steadyScore() {
        return scoreWith(Math.min(recentFailures(), 2));
    }

    private int scoreWith(int failed) {
        int load = adapter.links().size() + adapter.gate().pending();
        return rssi - DECIBELS_PER_LINK * load - DECIBELS_PER_FAILURE * failed;
    }
}
