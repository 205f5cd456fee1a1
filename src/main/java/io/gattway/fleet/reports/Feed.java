package io.gattway.fleet.reports;

import io.gattway.device.Report;
import io.gattway.fleet.pipes.PeerClock;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import io.gattway.publishing.Colleagues;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads the stream of reports from one other gateway, and keeps what it says of its devices. Use it on the loop. */
final class Feed {

    /** Times are in this gateway's ticks. */
    interface Listener {

        void reported(String gateway, DeviceAddress device, Report report, long heardAt);

        void repeated(String gateway, DeviceAddress device, long heardAt);

        void counterReset(DeviceAddress device, long ticks);

        /** What a gateway says of it has changed, or it says nothing any more. */
        void described(String gateway, DeviceAddress device);

        void doubted(DeviceAddress device, Set<String> fields);

        void deleted(DeviceAddress device);
    }

    private final Loop loop;
    private final String gateway;
    private final Claim memory;
    private final Colleagues.Losses losses;
    private final Listener listener;
    private final PeerClock clock = new PeerClock();
    private final Map<DeviceAddress, RemoteDevice> devices = new HashMap<>();

    Feed(Loop loop, String gateway, Claim memory, Colleagues.Losses losses, Listener listener) {
        this.loop = loop;
        this.gateway = gateway;
        this.memory = memory;
        this.losses = losses;
        this.listener = listener;
    }

    Optional<RemoteDevice> find(DeviceAddress address) {
        return Optional.ofNullable(devices.get(address));
    }

    void received(byte[] message) {
        Item item = Item.parse(message).orElse(null);
        if (item instanceof Item.Reported reported) {
            reported(reported);
        } else if (item instanceof Item.Described described) {
            described(described);
        } else if (item instanceof Item.Repeated repeated) {
            listener.repeated(gateway, repeated.device(), clock.toOurs(repeated.ticks()));
        } else if (item instanceof Item.CounterReset reset) {
            clock.sample(reset.ticks(), loop.ticks());
            listener.counterReset(reset.device(), clock.toOurs(reset.ticks()));
        } else if (item instanceof Item.Clock now) {
            clock.sample(now.ticks(), loop.ticks());
        } else if (item instanceof Item.Doubted doubted) {
            listener.doubted(doubted.device(), doubted.fields());
        } else if (item instanceof Item.Released released) {
            release(released.device());
        } else if (item instanceof Item.Forgotten forgotten) {
            listener.deleted(forgotten.device());
        } else if (item instanceof Item.Overflowed overflowed) {
            losses.lost(overflowed.reports(), "The gateway %s had more than it could send.".formatted(gateway));
            releaseAll();
        } else {
            losses.lost(1, "The gateway %s has sent what this release cannot read.".formatted(gateway));
        }
    }

    void releaseAll() {
        List.copyOf(devices.keySet()).forEach(this::release);
    }

    private void reported(Item.Reported item) {
        clock.sample(item.ticks(), loop.ticks());
        find(item.device()).ifPresent(device -> {
            long before = device.weight();
            Report report = device.read(item);
            memory.force(device.weight() - before);
            listener.reported(gateway, item.device(), report, clock.toOurs(item.ticks()));
        });
    }

    private void described(Item.Described item) {
        long before = find(item.device()).map(RemoteDevice::weight).orElse(0L);
        RemoteDevice device = devices.computeIfAbsent(item.device(), absent -> new RemoteDevice(loop, item));
        device.describe(item);
        memory.force(device.weight() - before);
        listener.described(gateway, item.device());
    }

    private void release(DeviceAddress address) {
        RemoteDevice device = devices.remove(address);
        if (device != null) {
            memory.giveBack(device.weight());
            listener.described(gateway, address);
        }
    }
}
