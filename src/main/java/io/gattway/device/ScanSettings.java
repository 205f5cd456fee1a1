package io.gattway.device;

import java.time.Duration;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Settings under {@code gattway.scan}.
 *
 * @param continuous Whether to scan all the time, for broadcast sensors and presence.
 * @param linger How long a scan outlives its last advertisement stream.
 * @param silenceTimeout How long a scan may hear nothing before it is restarted.
 * @param forgetAfter How long a device that no adapter knows any more stays in the list.
 * @param maxDevices Most devices in the list; the one heard longest ago makes room.
 */
public record ScanSettings(
        @DefaultValue("false") boolean continuous,
        @DefaultValue("2s") Duration linger,
        @DefaultValue("60s") Duration silenceTimeout,
        @DefaultValue("5m") Duration forgetAfter,
        @DefaultValue("5000") int maxDevices) {}
