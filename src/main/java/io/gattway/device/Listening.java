package io.gattway.device;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import org.jspecify.annotations.Nullable;

/**
 * How a client wants a characteristic's notifications.
 *
 * @param delimiter joins them into messages that end with it
 * @param frames whether to join them into the frames that a profile describes
 * @param force whether to ask the radio even if the properties rule a subscription out
 */
public record Listening(@Nullable Bytes delimiter, boolean frames, boolean force) {

    public Listening {
        if (delimiter != null && frames) {
            throw GattException.invalid("delimiter and frames cannot be combined: each says where a message ends.");
        }
    }
}
