package io.gattway.radio.sim;

import static java.util.Objects.requireNonNull;

import io.gattway.devicefile.DeviceFile;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.radio.Controller;
import io.gattway.radio.GattServer;
import io.gattway.radio.Link;
import io.gattway.radio.Offer;
import io.gattway.radio.Peer;
import io.gattway.radio.Radio;
import io.gattway.radio.RadioEvent;
import io.gattway.radio.Stage;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/**
 * A Bluetooth stack in memory that behaves as BlueZ does: a device must be heard before it can be
 * connected, and a connect waits for the device to advertise, for ever if it is gone.
 * The methods beyond {@link Radio} cause faults, and may be called from any thread.
 */
public final class SimulatedRadio implements Radio {

    private final Loop loop;
    private final Map<String, SimulatedAdapter> adapters = new LinkedHashMap<>();
    private final Map<DeviceAddress, SimulatedDevice> devices = new LinkedHashMap<>();
    /** Those that have an address of their own, which may also be another device's. */
    private final Map<DeviceAddress, SimulatedDevice> bootloaders = new LinkedHashMap<>();

    private final Sinks.Many<RadioEvent> events =
            Sinks.unsafe().many().multicast().directBestEffort();
    private boolean running = true;
    /** Differs from that of an earlier process, whose links have died with it. */
    private long run = System.nanoTime();

    public SimulatedRadio(Loop loop) {
        this.loop = loop;
    }

    public SimulatedAdapter plugIn(String name, DeviceAddress address) {
        return loop.call(() -> {
            var adapter = new SimulatedAdapter(loop, this, name, address);
            adapters.put(name, adapter);
            adapter.announce();
            return adapter;
        });
    }

    public void unplug(String name) {
        loop.execute(() -> {
            SimulatedAdapter adapter = requireNonNull(adapters.remove(name));
            emit(new RadioEvent.AdapterRemoved(name));
            adapter.reset();
        });
    }

    public SimulatedDevice add(DeviceFile file) {
        return loop.call(() -> {
            SimulatedDevice clash = devices.get(file.address());
            if (clash != null) {
                throw GattException.invalid("%s: The address %s is taken by %s."
                        .formatted(file.source(), file.address(), clash.file().source()));
            }
            var device = new SimulatedDevice(loop, file);
            devices.put(file.address(), device);
            adapters.values().forEach(adapter -> adapter.listenFor(device));
            device.twin().ifPresent(twin -> {
                bootloaders.put(twin.address(), twin);
                adapters.values().forEach(adapter -> adapter.listenFor(twin));
            });
            return device;
        });
    }

    public SimulatedDevice device(DeviceAddress address) {
        return loop.call(() -> requireNonNull(devices.get(address)));
    }

    /** As if bluetoothd had died, or had come back. */
    public void setRunning(boolean up) {
        loop.execute(() -> {
            if (up == running) {
                return;
            }
            emit(new RadioEvent.StackDown("The simulated stack is down."));
            running = up;
            if (up) {
                run++;
                announceAll();
            } else {
                adapters.values().forEach(SimulatedAdapter::reset);
            }
        });
    }

    @Override
    public Flux<RadioEvent> events() {
        return events.asFlux()
                .doOnSubscribe(subscription -> loop.execute(this::announceAll))
                // As on BlueZ, scans end with their client and links do not.
                .doOnCancel(() -> adapters.values().forEach(SimulatedAdapter::endScan));
    }

    @Override
    public boolean isSimulated() {
        return true;
    }

    @Override
    public Mono<Void> setPowered(String adapter, boolean powered) {
        return on(adapter, found -> Mono.fromRunnable(() -> found.power(powered)));
    }

    @Override
    public Mono<Void> startScan(String adapter) {
        return on(adapter, found -> Mono.fromRunnable(found::beginScan));
    }

    @Override
    public Mono<Void> stopScan(String adapter) {
        return on(adapter, found -> Mono.fromRunnable(found::endScan));
    }

    @Override
    public Mono<Void> refreshScan(String adapter) {
        return on(adapter, found -> Mono.fromRunnable(found::refreshScan));
    }

    @Override
    public Mono<Link> connect(Peer peer) {
        return on(peer.adapter(), found -> found.connect(peer.address()));
    }

    @Override
    public Mono<Void> forget(Peer peer) {
        return on(peer.adapter(), found -> Mono.fromRunnable(() -> found.forget(peer.address())));
    }

    @Override
    public Mono<Controller> controller(String adapter) {
        return Mono.fromSupplier(() -> Optional.ofNullable(adapters.get(adapter))
                .orElseThrow(() -> SimulatedAdapter.unavailable(adapter))
                .controller());
    }

    @Override
    public Disposable expectPairing(DeviceAddress device) {
        return Disposables.single();
    }

    @Override
    public Mono<Stage> host(String adapter, Offer offer, GattServer server) {
        return on(adapter, found -> Mono.fromSupplier(() -> found.host(offer, server)));
    }

    void remove(SimulatedDevice device) {
        devices.values().remove(device);
        adapters.values().forEach(adapter -> adapter.lose(device));
        device.setInRange(false);
    }

    private <T> Mono<T> on(String name, Function<SimulatedAdapter, Mono<T>> work) {
        return loop.delay(Duration.ZERO).then(Mono.defer(() -> {
            SimulatedAdapter adapter = adapters.get(name);
            return running && adapter != null ? work.apply(adapter) : Mono.error(SimulatedAdapter.unavailable(name));
        }));
    }

    Stream<SimulatedDevice> devices() {
        return Stream.concat(devices.values().stream(), bootloaders.values().stream());
    }

    /** The device, and any other that has its address. */
    Stream<SimulatedDevice> withNamesake(SimulatedDevice device) {
        SimulatedDevice bootloader = bootloaders.get(device.address());
        return bootloader == null
                ? Stream.of(device)
                : Stream.concat(Stream.of(bootloader), Stream.ofNullable(devices.get(device.address())));
    }

    void emit(RadioEvent event) {
        if (running) {
            events.tryEmitNext(event);
        }
    }

    private void announceAll() {
        if (running) {
            adapters.values().forEach(SimulatedAdapter::announce);
            emit(new RadioEvent.StackUp("simulator-" + run));
        } else {
            events.tryEmitNext(new RadioEvent.StackDown("The simulated stack is down."));
        }
    }
}
