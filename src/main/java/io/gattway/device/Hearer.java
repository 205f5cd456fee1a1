package io.gattway.device;

import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A gateway of the fleet that has a device in range. */
@Schema(name = "Hearer")
public record Hearer(
        String gateway,

        @Schema(description = "In dBm, within 5 dB. It is null if the device has not been heard lately.") @Nullable
        Integer rssi,

        @Schema(description = "Whether this gateway has a link to the device.")
        boolean linked) {}
