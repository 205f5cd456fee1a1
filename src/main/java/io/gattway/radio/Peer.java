package io.gattway.radio;

import io.gattway.gatt.DeviceAddress;

/** A device as one adapter knows it. */
public record Peer(String adapter, DeviceAddress address) {}
