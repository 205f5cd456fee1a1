package io.gattway.device;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.GattException;
import java.time.Duration;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Settings under {@code gattway.presence}.
 *
 * @param arriveRssi Smoothed signal, in dBm, at which a device has arrived.
 * @param leaveRssi Lower signal, in dBm, at which a device has left.
 * @param timeout How long a scan may not hear a device before it has left.
 */
public record PresenceSettings(
        @DefaultValue("-80") Integer arriveRssi,
        @DefaultValue("-90") Integer leaveRssi,
        @DefaultValue("60s") Duration timeout) {

    public PresenceSettings {
        if (leaveRssi >= arriveRssi || leaveRssi < Advertisement.MIN_DBM || arriveRssi > Advertisement.MAX_DBM) {
            throw GattException.invalid("leave-rssi must be below arrive-rssi, and both from %d to %d."
                    .formatted(Advertisement.MIN_DBM, Advertisement.MAX_DBM));
        }
    }
}
