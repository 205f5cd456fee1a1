package io.gattway.device;

import io.gattway.gatt.DeviceAddress;
import reactor.core.publisher.Mono;

/** The other role, with which the device manager shares its adapters. It is called on the loop. */
public interface Tenant {

    Tenant NOBODY = new Tenant() {};

    /** What to do when a central starts to pair. */
    enum Stance {
        NONE,
        ASK,
        ACCEPT
    }

    /** An adapter has come, gone or been switched, or the stack has. */
    default void adaptersChanged() {}

    /** Whether a link on this adapter that nobody here opened may be a central's, and so is not ours to end. */
    default boolean takesCentrals(DeviceAddress adapter) {
        return false;
    }

    /** Whether a central is connected to a peripheral on this adapter. */
    default boolean hasCentrals(DeviceAddress adapter) {
        return false;
    }

    default Stance stanceOnPairing(DeviceAddress central) {
        return Stance.NONE;
    }

    /** The gateway is stopping. */
    default Mono<Void> leave() {
        return Mono.empty();
    }
}
