package io.gattway.gatt;

/** Something that an adapter can do beyond GATT, where the gateway has the means and the rights. */
public enum Ability {
    /** Reading the signal of a link. */
    RSSI,
    /** Knowing and changing a link's interval, latency and supervision timeout. */
    PARAMETERS,
    PHY,
    /** L2CAP channels, in both roles. */
    CHANNELS
}
