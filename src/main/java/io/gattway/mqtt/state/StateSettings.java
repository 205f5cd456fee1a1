package io.gattway.mqtt.state;

import io.gattway.publishing.Wanted;
import java.time.Duration;

/** The part of {@code gattway.mqtt} that says which devices are published, and how often. */
public record StateSettings(
        Wanted wanted,
        Duration minInterval,
        Duration refresh,
        Duration offlineAfter,
        Duration sleeperOfflineAfter,
        Duration pressMaxAge,
        long bufferBytes) {}
