package io.gattway.device;

import io.gattway.events.Payload;
import io.gattway.gatt.DeviceAddress;
import org.jspecify.annotations.Nullable;

/**
 * How a gateway receives a device that is in its list. It is not offered to users.
 *
 * @param rssi absent if the device has not been heard lately
 * @param linked whether the gateway has a link to it
 * @param presence what it has last said of that, while it listens
 */
public record Reception(
        DeviceAddress address,
        @Nullable Integer rssi,
        boolean linked,
        boolean paired,
        Payload.PresenceChanged.@Nullable Move presence) {}
