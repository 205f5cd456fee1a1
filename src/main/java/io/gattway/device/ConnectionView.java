package io.gattway.device;

import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.LinkState;
import org.jspecify.annotations.Nullable;

/**
 * A device's link as clients see it.
 *
 * @param reason why it is down or going down
 * @param held whether it comes back by itself
 */
public record ConnectionView(
        LinkState state,
        @Nullable String adapter,
        @Nullable Integer mtu,
        @Nullable DisconnectReason reason,
        boolean held) {}
