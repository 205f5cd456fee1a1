package io.gattway.device;

import io.gattway.gatt.DeviceAddress;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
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

    /** When this or an earlier owner last ran the watch with this id. */
    default Optional<Instant> lastRunOf(DeviceAddress device, String watch) {
        return Optional.empty();
    }

    /** Null says that the watch is gone. */
    default void noteRun(DeviceAddress device, String watch, @Nullable Instant at) {}
}
