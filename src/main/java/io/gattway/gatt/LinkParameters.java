package io.gattway.gatt;

import java.time.Duration;

/**
 * The timing of a link (Core Specification, Vol 6, Part B, 4.5).
 *
 * @param interval the time between connection events
 * @param latency how many of them the device may sleep through
 * @param supervisionTimeout the silence after which the link counts as lost
 */
public record LinkParameters(Duration interval, int latency, Duration supervisionTimeout) {

    public static final Duration INTERVAL_UNIT = Duration.ofNanos(1_250_000);
    public static final Duration TIMEOUT_UNIT = Duration.ofMillis(10);

    /** The supervision timeout must be longer than this. */
    public Duration longestSilence() {
        return interval.multipliedBy(2L * (latency + 1));
    }

    public double intervalMillis() {
        return interval.toNanos() / 1e6;
    }
}
