package io.gattway.device;

import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.util.Map;

/**
 * A device with the values that could be read.
 *
 * @param values by handle
 * @param refusals by handle, for the reads that the device refused
 */
public record Snapshot(
        DeviceView device,
        int mtu,
        AttributeTable table,
        Map<Integer, Bytes> values,
        Map<Integer, GattException> refusals) {}
