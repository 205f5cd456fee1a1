package io.gattway.fleet.sightings;

import io.gattway.device.Reception;
import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import java.util.List;
import java.util.Optional;

/**
 * What has changed in one gateway's reception.
 *
 * @param gone the devices that are no longer in its list
 */
record Digest(String gateway, List<Reception> heard, List<DeviceAddress> gone) {

    static final String SUBJECT = "gattway.sightings";

    static Optional<Digest> parse(Bytes message) {
        return Wire.read(message.toArray(), Digest.class);
    }
}
