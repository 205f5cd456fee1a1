package io.gattway.fleet.reports;

import io.gattway.device.DeviceObservation;
import io.gattway.device.DeviceObserver;
import io.gattway.device.ObservedDevice;
import io.gattway.device.Report;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import io.gattway.publishing.ReportSource;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import reactor.core.Disposable;
import reactor.core.Disposables;

/** Gives the reports of this gateway and of all others to one observer, as if one radio had heard them. Use it on the loop. */
final class FleetReports implements ReportSource {

    private static final Duration SWEEP = Duration.ofSeconds(10);

    private final Loop loop;
    private final DeviceObservation gateway;
    private final Feeds feeds;

    /** Those that the observer follows, and until the next sweep some that it has turned down. */
    private final Map<DeviceAddress, FleetDevice> devices = new HashMap<>();

    private final Disposable.Swap sweeps = Disposables.swap();
    private DeviceObserver observer = DeviceObserver.NOBODY;

    FleetReports(Loop loop, DeviceObservation gateway, Function<Feed.Listener, Feeds> feeds) {
        this.loop = loop;
        this.gateway = gateway;
        this.feeds = feeds.apply(new Elsewhere());
    }

    @Override
    public void start(DeviceObserver follower) {
        observer = follower;
        gateway.start(new Here());
        feeds.start();
        sweeps.update(loop.repeat(SWEEP, round -> devices.keySet().removeIf(each -> !observer.follows(each))));
    }

    @Override
    public void stop() {
        feeds.stop();
        sweeps.dispose();
    }

    @Override
    public Optional<ObservedDevice> device(DeviceAddress address) {
        // It is listed here while no gateway has it, so that a client can still delete it.
        gateway.device(address);
        return Optional.of(obtain(address));
    }

    @Override
    public long writesOf(DeviceAddress device, String field) {
        // Others say nothing of a device that is not followed, so any of them may have written to it.
        return observer.follows(device)
                ? obtain(device).writesOf(field)
                : loop.random().nextLong();
    }

    @Override
    public boolean isHeardHere(DeviceAddress device) {
        return obtain(device).isHeardHere();
    }

    @Override
    public boolean isOutOfEarshot(DeviceAddress device, boolean isDeaf) {
        return obtain(device).isOutOfEarshot(isDeaf);
    }

    @Override
    public Disposable scan() {
        return gateway.scan();
    }

    private FleetDevice obtain(DeviceAddress address) {
        return devices.computeIfAbsent(address, absent -> new FleetDevice(loop, address, gateway, feeds));
    }

    private void pass(String from, DeviceAddress address, Report report, long heardAt) {
        FleetDevice device = obtain(address);
        device.sift(from, report, heardAt).forEach(sifted -> observer.reported(device, sifted));
    }

    private void resetCounter(DeviceAddress address, long ticks) {
        Optional.ofNullable(devices.get(address)).ifPresent(device -> device.counterResetAt(ticks));
    }

    private void forget(DeviceAddress address) {
        devices.remove(address);
        observer.forgotten(address);
    }

    private final class Here implements DeviceObserver {

        @Override
        public boolean isListening() {
            return observer.isListening();
        }

        @Override
        public void reported(ObservedDevice device, Report report) {
            DeviceAddress address = device.address();
            if (observer.follows(address)) {
                pass(FleetDevice.HERE, address, report, loop.ticks());
                return;
            }
            // Nothing is kept of a passer-by. If the observer takes it in, this packet's copies are still to come.
            observer.reported(device, report);
            if (observer.follows(address)) {
                obtain(address).sift(FleetDevice.HERE, report, loop.ticks());
            }
        }

        @Override
        public void changed(DeviceAddress device) {
            observer.changed(device);
        }

        @Override
        public void forgotten(DeviceAddress device) {
            forget(device);
        }

        @Override
        public void counterReset(DeviceAddress device) {
            resetCounter(device, loop.ticks());
        }

        /** An empty entry in this gateway's list would hide that of the gateway which hears the device. */
        @Override
        public boolean follows(DeviceAddress device) {
            return observer.follows(device) && !obtain(device).isOnlyElsewhere();
        }
    }

    private final class Elsewhere implements Feed.Listener {

        @Override
        public void reported(String from, DeviceAddress device, Report report, long heardAt) {
            if (report.kind() != Report.Kind.PAST_BROADCASTS) {
                feeds.heardFrom(from);
            }
            pass(from, device, report, heardAt);
        }

        @Override
        public void repeated(String from, DeviceAddress address, long heardAt) {
            FleetDevice device = obtain(address);
            device.repeated(from, heardAt).forEach(sifted -> observer.reported(device, sifted));
        }

        @Override
        public void counterReset(DeviceAddress device, long ticks) {
            resetCounter(device, ticks);
        }

        @Override
        public void described(String from, DeviceAddress device) {
            obtain(device).describedBy(from);
            observer.changed(device);
        }

        @Override
        public void doubted(DeviceAddress device, Set<String> fields) {
            obtain(device).doubt(fields);
            observer.changed(device);
        }

        @Override
        public void deleted(DeviceAddress device) {
            forget(device);
        }
    }
}
