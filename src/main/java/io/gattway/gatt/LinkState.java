package io.gattway.gatt;

import io.swagger.v3.oas.annotations.media.Schema;

/** The state of a link, as clients see it. */
@Schema(name = "LinkState")
public enum LinkState {
    DISCONNECTED,
    CONNECTING,
    CONNECTED,
    DISCONNECTING
}
