package io.gattway.gatt;

/** The state of a link, as clients see it. */
public enum LinkState {
    DISCONNECTED,
    CONNECTING,
    CONNECTED,
    DISCONNECTING
}
