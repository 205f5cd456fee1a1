package io.gattway.device;

import io.gattway.gatt.DeviceAddress;
import org.jspecify.annotations.Nullable;

/**
 * An adapter as clients see it.
 *
 * @param fault why it cannot scan, if it cannot
 */
public record AdapterView(
        String name,
        DeviceAddress address,
        boolean powered,
        boolean scanning,
        int connections,
        @Nullable String fault,
        boolean simulated) {}
