package io.gattway.codec;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.DeviceAddress;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the device whose bytes are being decoded.
 *
 * @param table absent until it has been connected
 */
public record Subject(
        DeviceAddress address,
        @Nullable String name,
        Advertisement advertisement,
        @Nullable AttributeTable table) {}
