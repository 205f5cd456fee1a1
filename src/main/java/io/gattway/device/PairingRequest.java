package io.gattway.device;

import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.PromptKind;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An open prompt as clients see it. */
@Schema(name = "PairingRequest")
public record PairingRequest(
        String id,
        DeviceAddress device,
        PromptKind kind,

        @Schema(description = "The six digits to compare, or to type on the device.") @Nullable
        String passkey,

        Instant at) {}
