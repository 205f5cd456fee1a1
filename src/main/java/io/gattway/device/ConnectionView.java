package io.gattway.device;

import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.LinkState;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A device's link as clients see it. */
@Schema(name = "Connection", examples = "{state: connected, adapter: hci0, mtu: 247, reason: null, held: true}")
public record ConnectionView(
        LinkState state,
        @Nullable String adapter,
        @Nullable Integer mtu,

        @Schema(description = "Why it is down or going down.") @Nullable
        DisconnectReason reason,

        @Schema(description = "Whether the link comes back by itself.")
        boolean held) {}
