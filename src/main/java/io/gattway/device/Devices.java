package io.gattway.device;

import io.gattway.codec.Codec;
import io.gattway.device.adapter.AdapterPool;
import io.gattway.device.registry.Device;
import io.gattway.device.registry.DeviceRegistry;
import io.gattway.device.registry.GattClient;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Lists devices, and opens and closes their links. A device is named by its address or alias. */
public final class Devices {

    private static final int PAGE = 16;

    /** A device's usual JSON, of which a client holds a few pages at a time. */
    private static final int LISTED_BYTES = 600;

    private final Loop loop;
    private final Codec codec;
    private final AdapterPool adapters;
    private final DeviceRegistry registry;

    Devices(Loop loop, Codec codec, AdapterPool adapters, DeviceRegistry registry) {
        this.loop = loop;
        this.codec = codec;
        this.adapters = adapters;
        this.registry = registry;
    }

    /** The known devices by address, after scanning for so long. */
    public Mono<List<DeviceView>> list(DeviceFilter filter, Duration scan) {
        return listInPages(filter, scan, Claim.UNCOUNTED)
                .flatMap(pages -> pages.concatMapIterable(Function.identity()).collectList());
    }

    /** The same, a few at a time as they are asked for. Each device is as it stands when its page is made. */
    public Mono<Flux<List<DeviceView>>> listInPages(DeviceFilter filter, Duration scan, Claim memory) {
        Mono<Flux<List<DeviceView>>> known = loop.callWhenFree(() -> {
            int count = registry.size();
            memory.add((long) count * Long.BYTES + (long) Math.min(count, 4 * PAGE) * LISTED_BYTES);
            long[] addresses = registry.all().stream()
                    .mapToLong(device -> device.address().bits())
                    .sorted()
                    .toArray();
            return Flux.range(0, (count + PAGE - 1) / PAGE)
                    .concatMap(page -> loop.callWhenFree(() -> page(addresses, page * PAGE, filter)), 0);
        });
        return loop.enter(() -> {
            if (!scan.isZero() || adapters.all().isEmpty()) {
                adapters.requireUsable();
            }
            return scan.isZero()
                    ? known
                    : adapters.scanUsers()
                            .during(loop.delay(scan)
                                    .then(Mono.fromRunnable(this::requireWorkingScan))
                                    .then(known));
        });
    }

    private List<DeviceView> page(long[] addresses, int from, DeviceFilter filter) {
        return Arrays.stream(addresses, from, Math.min(addresses.length, from + PAGE))
                .mapToObj(bits -> registry.find(new DeviceAddress(bits)))
                .flatMap(Optional::stream)
                .filter(Device::isKnown)
                .map(Device::view)
                .filter(filter::matches)
                .toList();
    }

    // An empty list from a scan that never ran would look like an empty room.
    private void requireWorkingScan() {
        adapters.requireUsable();
        List<String> faults = adapters.usable().stream()
                .map(adapter -> adapter.scan().fault())
                .filter(Objects::nonNull)
                .toList();
        if (faults.size() == adapters.usable().size()) {
            throw ErrorCode.ADAPTER_UNAVAILABLE.because("No adapter can scan. " + faults.get(0));
        }
    }

    public DeviceAddress addressOf(String device) {
        return loop.call(() -> registry.addressOf(device));
    }

    /** Empty for what is neither an address nor an alias in use. */
    public Optional<DeviceAddress> findAddress(String device) {
        return loop.call(() -> DeviceAddress.tryParse(device)
                .map(registry::identityOf)
                .or(() -> registry.settings().index().withAlias(device)));
    }

    /** The address that pairing has revealed behind this one, or else the same. */
    public DeviceAddress identityOf(DeviceAddress address) {
        return loop.call(() -> registry.identityOf(address));
    }

    /** Rises whenever an alias or an address comes to mean another device, or none. */
    public long timesRenamed() {
        return loop.call(registry.settings()::timesRenamed);
    }

    /** That number, now and at each change. */
    public Flux<Long> renamings() {
        return registry.settings().renamings();
    }

    public Mono<DeviceView> get(String device) {
        return loop.enter(() -> Mono.just(registry.known(device).view()));
    }

    /** What the profiles that match the device say of it. It does not connect. */
    public Mono<ProfileView> profile(String device) {
        return loop.enter(() -> Mono.just(registry.known(device).profileView()));
    }

    public Mono<ConnectionView> connection(String device) {
        return loop.enter(() -> withLinkState(device).client().inspect());
    }

    /** Connects, and from then on holds the link until {@link #disconnect}. A failed call holds nothing. */
    public Mono<ConnectionView> connect(String name, CallOptions options) {
        return loop.enter(() -> {
            Device device = registry.named(name);
            return device.client().session(options).flatMap(session -> {
                device.client().holdForClient();
                return device.client().inspect();
            });
        });
    }

    /** Connects if need be, asks for the parameters or the PHY, and gives the link as it then is. */
    public Mono<ConnectionView> tune(String name, LinkRequest request, CallOptions options) {
        return loop.enter(() -> {
            GattClient client = registry.named(name).client();
            return client.onLink(
                    options, (session, adapter) -> client.tuner().apply(request).then(client.inspect()));
        });
    }

    /** Drops the link or cancels the attempt, and waits until it is down. */
    public Mono<ConnectionView> disconnect(String name) {
        return loop.enter(() -> {
            Device device = withLinkState(name);
            device.requireUnreserved();
            device.client().releaseClientHold();
            return device.client().disconnect();
        });
    }

    /** Changes the stored settings, also of a device that has not been heard yet. They are on disk before this ends. */
    public Mono<DeviceView> update(String name, UnaryOperator<DeviceSettings> change) {
        return configure(name, config -> config.withSettings(change.apply(config.settings())));
    }

    /** The same for all that can be set, with the setup and the key. */
    public Mono<DeviceView> configure(String name, UnaryOperator<DeviceConfig> change) {
        return loop.enter(() -> {
            DeviceAddress address = registry.named(name).address();
            return registry.settings()
                    .configure(address, change)
                    .then(Mono.fromSupplier(
                            () -> registry.named(address.toString()).view()));
        });
    }

    /** Forgets the stored settings, the bond and the cached attributes. Settings from the configuration stay. */
    public Mono<Void> forget(String name) {
        return forget(name, address -> registry.settings().forget(address));
    }

    /** The same without the settings, which another gateway of the fleet has erased for all. It is not offered to users. */
    public Mono<Void> forgetAllButSettings(String name) {
        return forget(name, address -> Mono.empty());
    }

    private Mono<Void> forget(String name, Function<DeviceAddress, Mono<Void>> first) {
        return loop.enter(() -> {
            Device device = registry.known(name);
            device.requireUnreserved();
            // With the stack down the bond would stay, unknown to the caller.
            adapters.requireStack();
            return first.apply(device.address())
                    .then(Mono.defer(() -> {
                        device.client().releaseClientHold();
                        return device.eraseFromStack();
                    }))
                    .doOnSuccess(erased -> {
                        device.tables().forget(device.client().subscriptions().size() > 0);
                        codec.forget(device.address());
                        registry.forgotten(device);
                    })
                    .cache();
        });
    }

    /** Takes the device's next encrypted broadcast on trust, whatever its counter. The settings stay. */
    public Mono<Void> resetCounter(String name) {
        return loop.enter(() -> {
            codec.forget(registry.known(name).address());
            registry.known(name).counterReset();
            return Mono.empty();
        });
    }

    /** Makes the next link discover the table from scratch. BlueZ does that only by erasing the bond too. */
    public Mono<Void> resetCache(String name, boolean unpair) {
        return loop.enter(() -> {
            Device device = registry.known(name);
            adapters.requireStack();
            if (device.sightings().isPaired() && !unpair) {
                throw GattException.invalid(
                        "BlueZ can reset the cache of a paired device only by erasing its bond. To allow that, add unpair=true.");
            }
            return device.eraseFromStack();
        });
    }

    // An attempt can be watched and cancelled while the device is still being searched for.
    private Device withLinkState(String name) {
        return registry.find(registry.addressOf(name))
                .filter(device -> !device.isAtRest())
                .orElseGet(() -> registry.known(name));
    }
}
