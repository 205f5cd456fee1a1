package io.gattway.fleet.reports;

import io.gattway.device.DeviceObservation;
import io.gattway.device.ObservedDevice;
import io.gattway.device.Reception;
import io.gattway.device.Report;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.LinkState;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import io.gattway.publishing.Selection;
import io.gattway.publishing.Selection.Choice;
import io.gattway.publishing.Wanted;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.FluxSink;

/** The stream of reports to one gateway: which devices it covers, and what waits to be sent. Use it on the loop. */
final class ReportStream {

    private static final int MAX_WAITING_BYTES = 512 * 1024;

    /** So much may wait though the memory for calls is used up, so that a busy client costs no press. */
    private static final int ASSURED_BYTES = 32 * 1024;

    private static final int ITEM_BYTES = 200;
    private static final int DEVICE_BYTES = 1024;
    private static final Duration BETWEEN_CLOCKS = Duration.ofSeconds(10);
    private static final Duration REVIEW = Duration.ofSeconds(1);

    @SuppressWarnings("ArrayRecordComponent")
    private record Waiting(Item item, byte[] bytes) {
        long weight() {
            return ITEM_BYTES + 2L * bytes.length;
        }
    }

    private final Loop loop;
    private final DeviceObservation gateway;
    private final Wanted wanted;
    private final Selection selection;
    private final CounterResets resets;
    private final Claim memory;
    private final FluxSink<byte[]> sink;
    private final Queue<Waiting> waiting = new ArrayDeque<>();
    private final Set<DeviceAddress> chosen = new HashSet<>();

    /** The one that has been silent longest is first. */
    private final Map<DeviceAddress, RelayedDevice> covered = new LinkedHashMap<>();

    /** Those whose past is still to be told. They take their turn when nothing waits, so any number fits. */
    private final Set<DeviceAddress> untold = new LinkedHashSet<>();

    private final Disposable.Composite timers = Disposables.composite();
    private long waitingBytes;
    private @Nullable Disposable scan;

    ReportStream(
            Loop loop,
            DeviceObservation gateway,
            Wanted wanted,
            CounterResets resets,
            Claim memory,
            FluxSink<byte[]> sink) {
        this.loop = loop;
        this.gateway = gateway;
        this.wanted = wanted;
        this.selection = new Selection(gateway, wanted);
        this.resets = resets;
        this.memory = memory;
        this.sink = sink;
    }

    void open() {
        tellResets();
        timers.add(loop.repeat(BETWEEN_CLOCKS, round -> tellClock()));
        timers.add(loop.repeat(REVIEW, round -> {
            covered.forEach((address, device) -> device.tellRepeat(address));
            flow();
        }));
        selection
                .candidates()
                .filter(each -> selection.of(each) == Choice.CHOSEN)
                .forEach(chosen::add);
        untold.addAll(chosen);
        if (wanted.allSensors()) {
            gateway.receptions().stream().map(Reception::address).forEach(untold::add);
        }
        adjustScan();
    }

    void close() {
        timers.dispose();
        Optional.ofNullable(scan).ifPresent(Disposable::dispose);
    }

    boolean covers(DeviceAddress device) {
        return covered.containsKey(device);
    }

    void reported(ObservedDevice device, Report report) {
        DeviceAddress address = device.address();
        RelayedDevice known = covered.remove(address);
        if (known != null) {
            covered.put(address, known);
        } else if (isWanted(device, report)) {
            known = cover(device);
        } else {
            return;
        }
        known.reported(device, report);
        flow();
    }

    void changed(DeviceAddress address) {
        Choice choice = selection.of(address);
        if (choice == Choice.CHOSEN ? chosen.add(address) : chosen.remove(address)) {
            adjustScan();
        }
        RelayedDevice known = covered.get(address);
        if (choice == Choice.NOT_CHOSEN) {
            release(address);
        } else if (known != null) {
            gateway.find(address).ifPresent(known::changed);
        } else {
            tellPast(address);
        }
        flow();
    }

    /** Also of a device that it does not cover, since the client may have asked a gateway that does not hear it. */
    void forgotten(DeviceAddress address) {
        release(address);
        add(new Item.Forgotten(address));
        flow();
    }

    void counterReset(Item.CounterReset reset) {
        add(reset);
        flow();
    }

    void drain() {
        while (sink.requestedFromDownstream() > 0 && !sink.isCancelled()) {
            Waiting next = waiting.poll();
            if (next != null) {
                count(-next.weight());
                sink.next(next.bytes());
            } else if (untold.isEmpty()) {
                return;
            } else {
                tellPast(untold.iterator().next());
            }
        }
    }

    private void tellClock() {
        if (waiting.isEmpty()) {
            add(new Item.Clock(loop.ticks()));
            flow();
        }
    }

    private void tellResets() {
        add(new Item.Clock(loop.ticks()));
        resets.recent().forEach(this::add);
    }

    private boolean isWanted(ObservedDevice device, Report report) {
        return chosen.contains(device.address())
                || (selection.showsSensor(device, report) && selection.of(device.address()) != Choice.NOT_CHOSEN);
    }

    private void tellPast(DeviceAddress address) {
        untold.remove(address);
        gateway.find(address).ifPresent(device -> {
            Optional<Report> past = device.pastBroadcasts();
            boolean isLinked = chosen.contains(address) && device.state() == LinkState.CONNECTED;
            if (!covers(address)
                    && (isLinked || past.filter(it -> isWanted(device, it)).isPresent())) {
                cover(device);
            }
            Optional.ofNullable(covered.get(address))
                    .ifPresent(known -> past.ifPresent(report -> known.reported(device, report)));
        });
    }

    private RelayedDevice cover(ObservedDevice device) {
        if (covered.size() >= wanted.maxDevices()) {
            covered.keySet().stream()
                    .filter(each -> !chosen.contains(each))
                    .findFirst()
                    .ifPresent(this::release);
        }
        var relayed = new RelayedDevice(loop, this::add);
        covered.put(device.address(), relayed);
        memory.force(DEVICE_BYTES);
        relayed.changed(device);
        return relayed;
    }

    private void release(DeviceAddress address) {
        if (covered.remove(address) != null) {
            memory.giveBack(DEVICE_BYTES);
            add(new Item.Released(address));
        }
    }

    private void add(Item item) {
        var entry = new Waiting(item, item.toWire());
        waiting.add(entry);
        count(entry.weight());
    }

    private void flow() {
        drain();
        if (waitingBytes > MAX_WAITING_BYTES || (waitingBytes > ASSURED_BYTES && !memory.hasRoom())) {
            startAfresh();
        }
    }

    /** What waits is too late to be told from a new packet. Each device's past follows, so no door stays wrong. */
    private void startAfresh() {
        long lost = 0;
        Set<Item> deletions = new LinkedHashSet<>();
        for (Waiting dropped : waiting) {
            if (dropped.item() instanceof Item.Reported) {
                lost++;
            } else if (dropped.item() instanceof Item.Overflowed earlier) {
                lost += earlier.reports();
            } else if (dropped.item() instanceof Item.Forgotten && deletions.size() < ASSURED_BYTES / ITEM_BYTES / 2) {
                deletions.add(dropped.item());
            }
        }
        waiting.clear();
        count(-waitingBytes);
        memory.giveBack((long) DEVICE_BYTES * covered.size());
        untold.addAll(covered.keySet());
        covered.clear();
        add(new Item.Overflowed(lost));
        deletions.forEach(this::add);
        tellResets();
    }

    private void count(long bytes) {
        waitingBytes += bytes;
        memory.force(bytes);
    }

    private void adjustScan() {
        boolean isNeeded = wanted.allSensors() || !chosen.isEmpty();
        if (isNeeded && scan == null) {
            scan = gateway.scan();
        } else if (!isNeeded && scan != null) {
            scan.dispose();
            scan = null;
        }
    }
}
