package io.gattway.device;

import static java.time.Duration.ofMinutes;

import io.gattway.loop.Loop;
import io.gattway.radio.RadioEvent;
import java.time.Duration;

/** What one adapter knows of one device. */
final class Sighting {

    /** What an unknown signal counts as when adapters are compared. */
    private static final int FAINT_RSSI = -90;

    private static final int DECIBELS_PER_LINK = 3;
    private static final int DECIBELS_PER_FAILURE = 25;
    private static final Duration FAILURE_MEMORY = ofMinutes(5);

    private final Loop loop;
    private final Adapter adapter;

    private int rssi = FAINT_RSSI;
    private boolean paired;
    private boolean linked;
    private int failures;
    private long lastFailure;

    Sighting(Loop loop, Adapter adapter) {
        this.loop = loop;
        this.adapter = adapter;
    }

    Adapter adapter() {
        return adapter;
    }

    boolean isPaired() {
        return paired;
    }

    /** Whether the stack has a link, which need not be ours. */
    boolean isLinked() {
        return linked;
    }

    void update(RadioEvent.PeerChanged news) {
        paired = news.paired();
        linked = news.linked();
    }

    void heardAt(int signal) {
        rssi = signal;
    }

    void connected() {
        failures = 0;
    }

    void failed() {
        failures = recentFailures() + 1;
        lastFailure = loop.ticks();
    }

    int recentFailures() {
        return failures > 0 && loop.since(lastFailure).compareTo(FAILURE_MEMORY) < 0 ? failures : 0;
    }

    /** The signal in dBm, less a price for the adapter's load and its recent failures with this device. */
    int score() {
        int load = adapter.links().size() + adapter.gate().attempts();
        return rssi - DECIBELS_PER_LINK * load - DECIBELS_PER_FAILURE * recentFailures();
    }
}
