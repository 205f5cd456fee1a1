package io.gattway.device;

import io.gattway.gatt.Advertisement;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How well this gateway could serve a device. It is not offered to users.
 *
 * @param pinned whether the device is pinned to one of its adapters
 * @param attends whether its settings give it work to do on the device with no client present
 * @param linked whether its stack has a link to the device
 * @param heard whether it has heard the device in the last seconds
 * @param full whether all the links that the adapter can have are held
 * @param score the signal in dBm, less a price for load and for recent failures
 * @param silence how long ago it last heard the device or had a link to it, if ever
 * @param interval the time between the last two advertisements that it has heard
 */
public record LinkProspect(
        boolean pinned,
        boolean attends,
        boolean linked,
        boolean paired,
        boolean heard,
        boolean full,
        int score,
        @Nullable Duration silence,
        @Nullable Duration interval) {

    public static LinkProspect unheard(boolean pinned, boolean attends) {
        return new LinkProspect(pinned, attends, false, false, false, false, Advertisement.MIN_DBM, null, null);
    }
}
