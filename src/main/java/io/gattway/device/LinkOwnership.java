package io.gattway.device;

import io.gattway.gatt.DeviceAddress;
import reactor.core.publisher.Mono;

/** Decides whether this gateway is the one to link to a device. It is asked on the loop, and is not offered to users. */
public interface LinkOwnership {

    /** For a gateway that is in no fleet. */
    LinkOwnership SOLE = new LinkOwnership() {
        @Override
        public boolean owns(DeviceAddress device) {
            return true;
        }

        @Override
        public Mono<Void> obtain(DeviceAddress device) {
            return Mono.empty();
        }
    };

    boolean owns(DeviceAddress device);

    /** Fails if the device is another gateway's. */
    Mono<Void> obtain(DeviceAddress device);
}
