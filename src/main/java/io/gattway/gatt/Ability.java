package io.gattway.gatt;

import io.swagger.v3.oas.annotations.media.Schema;

/** Something that an adapter can do beyond GATT, where the gateway has the means and the rights. */
@Schema(name = "Ability")
public enum Ability {
    /** Reading the signal of a link. */
    RSSI,
    /** Knowing and changing a link's interval, latency and supervision timeout. */
    PARAMETERS,
    PHY,
    /** L2CAP channels, in both roles. */
    CHANNELS
}
