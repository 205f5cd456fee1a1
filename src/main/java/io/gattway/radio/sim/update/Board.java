package io.gattway.radio.sim.update;

import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import java.time.Duration;
import reactor.core.Disposable;

/** The hardware under an {@link Updatable}. */
public interface Board {

    /** Notifies or indicates, if the characteristic is subscribed to. */
    void send(BleUuid characteristic, Bytes value);

    boolean isSubscribed(BleUuid characteristic);

    /** A timer that a reset cancels. */
    Disposable after(Duration delay, Runnable task);

    /** Drops the link, and boots after a silence. */
    void reset();

    void runApplication(Bytes image, String version);

    /** Nordic's, which advertises under this name. */
    void runBootloader(String name);
}
