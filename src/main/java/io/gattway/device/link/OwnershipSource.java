package io.gattway.device.link;

import io.gattway.device.LinkOwnership;
import io.gattway.gatt.DeviceAddress;
import reactor.core.publisher.Mono;

/** Lets a fleet, which is built after the gateway, decide for all its connections. */
public final class OwnershipSource implements LinkOwnership {

    private LinkOwnership current = SOLE;

    public void use(LinkOwnership other) {
        current = other;
    }

    @Override
    public boolean owns(DeviceAddress device) {
        return current.owns(device);
    }

    @Override
    public Mono<Void> obtain(DeviceAddress device) {
        return current.obtain(device);
    }
}
