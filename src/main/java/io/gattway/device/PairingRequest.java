package io.gattway.device;

import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.PromptKind;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An open prompt as clients see it.
 *
 * @param passkey the six digits to compare, or to type on the device
 */
public record PairingRequest(
        String id,
        DeviceAddress device,
        PromptKind kind,
        @Nullable String passkey,
        Instant at) {}
