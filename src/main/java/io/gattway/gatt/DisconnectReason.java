package io.gattway.gatt;

import io.swagger.v3.oas.annotations.media.Schema;

/** Why a link is down, or going down. */
@Schema(name = "DisconnectReason")
public enum DisconnectReason {
    /** A client asked for it. */
    REQUESTED,
    /** Nobody used it for the idle time. */
    IDLE,
    /** It was idle, and its adapter needed room for another. */
    EVICTED,
    /** The device ended it or went out of range. */
    LINK_LOST,
    /** The adapter, bluetoothd or the bus went away. */
    ADAPTER_UNAVAILABLE,
    DEVICE_NOT_FOUND,
    DEVICE_UNREACHABLE,
    /** Every adapter that could reach the device is at its link limit. */
    LIMIT_REACHED,
    /** The table did not settle in time. */
    DISCOVERY_FAILED,
    /** The table looked partial or was reset, so it is being discovered again. */
    REDISCOVERY,
    /** A pairing was refused, which ends a link. */
    PAIRING_REFUSED,
    /** The device seems to have lost the keys of its bond. */
    STALE_BOND,
    /** The device has been pinned to another adapter. */
    REPINNED,
    SHUTDOWN,
    /** The device is passing to another gateway of the fleet. */
    MOVED
}
