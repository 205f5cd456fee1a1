package io.gattway.device.link;

import io.gattway.device.LinkOwnership;
import io.gattway.gatt.DeviceAddress;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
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

    @Override
    public Optional<Instant> lastRunOf(DeviceAddress device, String watch) {
        return current.lastRunOf(device, watch);
    }

    @Override
    public void noteRun(DeviceAddress device, String watch, @Nullable Instant at) {
        current.noteRun(device, watch, at);
    }
}
