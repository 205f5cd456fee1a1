package io.gattway.device;

import io.gattway.gatt.DeviceAddress;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The latest value of one numeric field of a selected device.
 *
 * @param source {@code advertisement}, or the attribute's path after the device
 */
public record Reading(
        DeviceAddress device, @Nullable String alias, String source, String field, double value, Instant at) {}
