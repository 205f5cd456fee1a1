package io.gattway.device.link;

import io.gattway.device.scan.Sighting;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.radio.LinkLoss;

/** Notices a device that has lost its keys: BlueZ still calls it paired, and every link drops at once. */
final class StaleBondDetector {

    /** Before 5.83 BlueZ reports a rejected key just as it does bad reception, which seldom lasts so long. */
    private static final int DROPS_FOR_SUSPICION = 6;

    private int drops;
    private boolean keyRejected;

    /** A table has come over the link, or the bond is gone. */
    void clear() {
        drops = 0;
        keyRejected = false;
    }

    /** A link has ended as soon as it came up. */
    void droppedAtOnce(Sighting via, LinkLoss loss) {
        keyRejected = via.isPaired() && loss == LinkLoss.AUTHENTICATION;
        drops = via.isPaired() && loss == LinkLoss.UNTOLD && !via.isFaint() ? drops + 1 : 0;
    }

    /** Whether the stack itself has said so. */
    boolean isCertain() {
        return keyRejected;
    }

    boolean isSuspect() {
        return keyRejected || drops >= DROPS_FOR_SUSPICION;
    }

    static GattException staleBond(DeviceAddress device) {
        return ErrorCode.PAIRING_FAILED
                .because(
                        "The bond with %s looks stale: it is paired here, but the device does not honour it. If this lasts while it is in range, send DELETE to its /pairing and pair again."
                                .formatted(device))
                .with("staleBond", true);
    }
}
