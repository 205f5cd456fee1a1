package io.gattway.mqtt.state;

import java.time.Duration;
import java.util.List;

/** The part of {@code gattway.mqtt} that says which devices are published, and how often. */
public record StateSettings(
        List<String> devices,
        boolean allSensors,
        int maxDevices,
        Duration minInterval,
        Duration refresh,
        Duration offlineAfter,
        Duration sleeperOfflineAfter,
        Duration pressMaxAge,
        long bufferBytes) {}
