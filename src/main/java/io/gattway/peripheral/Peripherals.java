package io.gattway.peripheral;

import static java.util.Objects.requireNonNullElse;

import io.gattway.codec.Codec;
import io.gattway.codec.Format;
import io.gattway.codec.Meaning;
import io.gattway.device.Premises;
import io.gattway.device.Result;
import io.gattway.events.Event;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Lane;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import io.gattway.radio.Offer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Hosts GATT servers and beacons. It may be called from any thread. */
public final class Peripherals {

    private static final int MAX_WAITING = 64;

    /** An attribute's JSON. */
    private static final int LISTED_BYTES = 400;

    /** The state at one moment, for metrics. */
    public record Status(int onAir, int offAir, int centrals, Map<Traffic.Key, Long> traffic) {}

    /** Where a peripheral is on air. {@code end} fails once it no longer is. It is not offered to users. */
    public record Placement(String adapter, Mono<Void> end) {}

    private final Loop loop;
    private final HostingParts shared;
    private final PeripheralRegistry registry;

    /** Loads what is stored, which goes on air when the gateway starts. */
    public Peripherals(Premises premises, PeripheralStore store) {
        this.loop = premises.loop();
        var changes = new Lane(
                loop,
                MAX_WAITING,
                () -> ErrorCode.LIMIT_REACHED.because(
                        "%d changes of peripherals are waiting. Try again.".formatted(MAX_WAITING)));
        this.shared = new HostingParts(premises, changes, new PendingRequests(loop), new Traffic());
        this.registry = new PeripheralRegistry(shared, store);
        premises.moveIn(registry);
    }

    public List<PeripheralView> list() {
        return loop.call(() -> registry.all().stream().map(this::view).toList());
    }

    /** The same, one at a time as they are asked for. A page is empty if its peripheral has gone meanwhile. */
    public Flux<List<PeripheralView>> listInPages(Claim memory) {
        List<Definition> all = loop.call(
                () -> registry.all().stream().map(Peripheral::definition).toList());
        memory.add((long) LISTED_BYTES
                * all.stream()
                        .mapToInt(one -> one.table().declarations().size())
                        .max()
                        .orElse(0));
        return Flux.fromIterable(all.stream().map(Definition::name).toList())
                .concatMap(
                        name -> loop.callWhenFree(() ->
                                registry.find(name).map(this::view).stream().toList()),
                        0);
    }

    public PeripheralView get(String name) {
        return loop.call(() -> view(registry.require(name)));
    }

    /** Its device file, as it was given. */
    public String file(String name) {
        return loop.call(() -> registry.require(name).definition().file());
    }

    /** Puts a device file on air and stores it. The last two arguments, where given, override the file. */
    public Mono<PeripheralView> put(
            String name, byte[] file, @Nullable String adapter, @Nullable Boolean acceptPairing) {
        return put(name, file, adapter, acceptPairing, Claim.UNCOUNTED);
    }

    /** The same. The file is parsed on the subscriber's thread, and counts against the claim while it waits. */
    public Mono<PeripheralView> put(
            String name, byte[] file, @Nullable String adapter, @Nullable Boolean acceptPairing, Claim memory) {
        return Mono.fromSupplier(() -> Definition.parse(name, file))
                .doOnNext(definition -> memory.add(definition.weight()))
                .map(definition -> new PeripheralRegistry.Order(
                        definition,
                        adapter != null ? adapter : definition.hosting().adapter(),
                        requireNonNullElse(acceptPairing, definition.hosting().acceptPairing())))
                .flatMap(order -> loop.enter(() -> registry.put(order).map(this::view)));
    }

    /** It fails if the peripheral is off the air. It is not offered to users. */
    public Placement placementOf(String name) {
        return loop.call(() -> registry.require(name).placement());
    }

    public Mono<Void> delete(String name) {
        return loop.enter(() -> registry.delete(name));
    }

    public Result.Value value(String name, AttributePath path, @Nullable Format format) {
        return loop.call(() -> {
            Peripheral peripheral = registry.require(name);
            Attribute attribute = ownAttribute(peripheral, path);
            Bytes value = peripheral.values().of(attribute);
            return new Result.Value(
                    attribute.path(),
                    loop.now(),
                    value,
                    null,
                    format == null ? Meaning.UNKNOWN : Codec.decode(format, value));
        });
    }

    /** Notifies or indicates too, where a central has subscribed. */
    public Mono<Void> setValue(String name, AttributePath path, Bytes value) {
        return loop.enter(() -> {
            Values.requireFit(value);
            Peripheral peripheral = registry.require(name);
            Attribute attribute = ownAttribute(peripheral, path);
            peripheral.responder().reclaim(attribute);
            peripheral.values().storeAndNotify(attribute, value);
            return Mono.empty();
        });
    }

    /** The peripheral's events, or one characteristic's, until it is deleted or gets other attributes. */
    public Flux<Event> events(String name, @Nullable AttributePath path, @Nullable String lastEventId) {
        return loop.call(() -> {
            Peripheral peripheral = registry.require(name);
            Attribute attribute =
                    path == null ? null : peripheral.definition().table().resolveCharacteristic(path);
            return peripheral.events().open(attribute, null, lastEventId, Disposables.single());
        });
    }

    /**
     * The same, with each read and write as a request that the client must {@link #answer}.
     *
     * @param client tells one client from another
     * @param handedBack completes if the client ends the stream on purpose
     */
    public Flux<Event> takeOver(String name, AttributePath path, Object client, Mono<Void> handedBack) {
        return loop.call(() -> {
            Peripheral peripheral = registry.require(name);
            return peripheral
                    .responder()
                    .takeOver(peripheral.definition().table().resolveCharacteristic(path), client, handedBack);
        });
    }

    /** A read takes a value, a write takes none, and an ATT code refuses either. */
    public Mono<Void> answer(Object client, String request, @Nullable Bytes value, @Nullable Integer attCode) {
        return loop.enter(() -> Mono.fromRunnable(() -> shared.requests().answer(client, request, value, attCode)));
    }

    public Status status() {
        return loop.call(() -> {
            int onAir = (int) registry.all().stream()
                    .filter(peripheral -> peripheral.adapter().isPresent())
                    .count();
            int centrals = (int) registry.all().stream()
                    .flatMap(peripheral -> peripheral.centrals().stream())
                    .distinct()
                    .count();
            return new Status(
                    onAir,
                    registry.all().size() - onAir,
                    centrals,
                    shared.traffic().counts());
        });
    }

    private PeripheralView view(Peripheral peripheral) {
        return PeripheralView.of(peripheral, registry.all(), shared.premises());
    }

    private static Attribute ownAttribute(Peripheral peripheral, AttributePath path) {
        Attribute attribute = peripheral.definition().table().resolveValued(path);
        if (Offer.isKeptByStack(attribute)) {
            throw ErrorCode.OPERATION_NOT_SUPPORTED.because(
                    "BlueZ keeps the descriptor %s itself. The peripheral's 'subscribed' lists what centrals have enabled."
                            .formatted(attribute.uuid()));
        }
        return attribute;
    }
}
