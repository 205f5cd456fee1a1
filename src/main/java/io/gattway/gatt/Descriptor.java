package io.gattway.gatt;

/** A descriptor instance. */
public record Descriptor(BleUuid uuid, int index, int handle, String path) implements Attribute.Valued {}
