package io.gattway.device.settings;

import static java.time.Duration.ofMinutes;
import static java.util.Objects.requireNonNull;

import io.gattway.device.LinkOwnership;
import io.gattway.device.Watch;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.function.Supplier;

/** When a device's scheduled watches last ran on any gateway of a fleet, so that a new owner does not run them early. */
public record WatchHistory(Loop loop, LinkOwnership fleet, Supplier<DeviceAddress> device) {

    /** Each run that is noted costs a write to NATS. */
    private static final Duration SHORTEST = ofMinutes(1);

    Duration untilDue(Watch watch) {
        Duration every = watch.every();
        if (every == null) {
            return Duration.ZERO;
        }
        // The other gateway's clock may be ahead.
        return fleet.lastRunOf(device.get(), idOf(watch))
                .map(last -> last.isAfter(loop.now()) ? every : every.minus(Duration.between(last, loop.now())))
                .orElse(Duration.ZERO);
    }

    void ran(Watch watch, Duration ago) {
        if (requireNonNull(watch.every()).compareTo(SHORTEST) >= 0) {
            fleet.noteRun(device.get(), idOf(watch), loop.now().minus(ago));
        }
    }

    /** If it is set again, it runs at once. */
    void removed(Watch watch) {
        fleet.noteRun(device.get(), idOf(watch), null);
    }

    private static String idOf(Watch watch) {
        String what = watch.steps() == null
                ? String.valueOf(watch.path())
                : watch.steps().id();
        return Bytes.ofText(what + " " + watch.every()).sha256().slice(0, 8).toString();
    }
}
