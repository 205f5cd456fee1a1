package io.gattway.fleet.reports;

import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** This gateway's recent resets of counters. Each new stream is told them, as one that is missed shuts a device out. */
final class CounterResets {

    /** Over a longer time, two clocks drift too far to say whether a count began before a reset. */
    private static final Duration MEMORY = Duration.ofHours(1);

    /** They fit into what a stream may always hold. */
    private static final int MAX = 32;

    private final Loop loop;
    private final Deque<Item.CounterReset> resets = new ArrayDeque<>();

    CounterResets(Loop loop) {
        this.loop = loop;
    }

    Item.CounterReset note(DeviceAddress device) {
        var reset = new Item.CounterReset(device, loop.ticks());
        resets.removeIf(old -> old.device().equals(device));
        if (resets.size() == MAX) {
            resets.removeFirst();
        }
        resets.add(reset);
        return reset;
    }

    List<Item.CounterReset> recent() {
        resets.removeIf(old -> loop.since(old.ticks()).compareTo(MEMORY) > 0);
        return List.copyOf(resets);
    }
}
