package io.gattway.device;

import static java.time.Duration.ofSeconds;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import java.time.Duration;

/** Notices a device that has lost its keys: BlueZ still calls it paired, and every link drops at once. */
final class BondWatch {

    private static final Duration AT_ONCE = ofSeconds(5);
    private static final int DROPS_FOR_SUSPICION = 3;

    private final Device device;
    private final Loop loop;
    private long linkedAt;
    private int drops;

    BondWatch(Device device) {
        this.device = device;
        this.loop = device.context().loop();
    }

    void linked() {
        linkedAt = loop.ticks();
    }

    /** Data has crossed the link, or the bond is gone. */
    void clear() {
        drops = 0;
    }

    /** Encryption can fail before BlueZ has even reported the link. */
    void aborted() {
        linked();
        lost();
    }

    void lost() {
        drops = device.sightings().isPaired() && loop.since(linkedAt).compareTo(AT_ONCE) < 0 ? drops + 1 : 0;
    }

    boolean isSuspect() {
        return drops >= DROPS_FOR_SUSPICION;
    }

    /** Names the bond as the cause of a failure, where it seems to be. */
    GattException blame(GattException failure) {
        boolean stale = failure.code() == ErrorCode.PAIRING_REQUIRED
                ? device.connection().via().filter(Sighting::isPaired).isPresent()
                : (failure.code() == ErrorCode.LINK_LOST || failure.code() == ErrorCode.DEVICE_UNREACHABLE)
                        && failure.isTransient()
                        && isSuspect();
        return stale ? failure.outcome().map(staleBond()::with).orElse(staleBond()) : failure;
    }

    GattException staleBond() {
        return ErrorCode.PAIRING_FAILED
                .because(
                        "The bond with %s looks stale: it is paired here, but the device does not honour it. If this lasts while it is in range, send DELETE to its /pairing and pair again."
                                .formatted(device.address()))
                .with("staleBond", true);
    }
}
