package io.gattway.peripheral;

import static java.util.Objects.requireNonNull;

import io.gattway.device.AdapterView;
import io.gattway.device.Gateway;
import io.gattway.device.Tenant;
import io.gattway.events.Payload.Hosted.Action;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.memory.Claim;
import io.gattway.radio.Broadcast;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** All hosted peripherals. A change takes effect whole, on air and on disk, or not at all. */
final class PeripheralRegistry implements Tenant {

    private static final int MAX_PERIPHERALS = 64;

    /** A definition with the choices that came beside it. */
    record Order(Definition definition, @Nullable String pin, boolean acceptPairing) {

        PeripheralStore.Entry placedOn(AdapterView adapter) {
            return new PeripheralStore.Entry(definition.file(), adapter.address(), pin != null, acceptPairing);
        }
    }

    private final HostingParts shared;
    private final PeripheralStore store;
    private final Map<String, Peripheral> byName = new TreeMap<>();
    private final Claim memory;
    private boolean closed;

    PeripheralRegistry(HostingParts shared, PeripheralStore store) {
        this.shared = shared;
        this.store = store;
        this.memory = shared.premises().storedMemory().newClaim();
        store.load().forEach((name, entry) -> {
            try {
                byName.put(name, new Peripheral(shared, Definition.parse(name, entry.file()), entry));
            } catch (GattException e) {
                throw ErrorCode.STORAGE_FAILED.because(
                        "The stored peripheral %s cannot be used, and has been left as it is. %s Mend its file in gattway.data-dir, or move it away."
                                .formatted(Text.quote(name), e.detail()));
            }
        });
        recount();
    }

    Collection<Peripheral> all() {
        return byName.values();
    }

    Optional<Peripheral> find(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    Peripheral require(String name) {
        Peripheral found = byName.get(name);
        if (found == null) {
            throw ErrorCode.NOT_FOUND.because(
                    "There is no peripheral %s. GET /api/v1/peripherals lists them.".formatted(Text.quote(name)));
        }
        return found;
    }

    Mono<Peripheral> put(Order order) {
        return shared.changes().run(() -> {
            requireOpen();
            Peripheral old = byName.get(order.definition().name());
            if (old == null && byName.size() >= MAX_PERIPHERALS) {
                throw ErrorCode.LIMIT_REACHED
                        .because("The gateway hosts %d peripherals at most. Delete one.".formatted(MAX_PERIPHERALS))
                        .with("limit", MAX_PERIPHERALS);
            }
            List<AdapterView> adapters = adaptersFor(order, old);
            memory.add(Math.max(
                    0,
                    order.definition().weight()
                            - (old == null ? 0 : old.definition().weight())));
            boolean attributesStay = old != null
                    && old.isOn(adapters.get(0).address())
                    && old.definition().offer().isSameAs(order.definition().offer());
            return Mono.defer(() -> attributesStay
                            ? amend(requireNonNull(old), order, adapters.get(0))
                            : replace(old, order, adapters))
                    .doOnTerminate(this::recount);
        });
    }

    private void recount() {
        memory.forceTo(all().stream()
                .mapToLong(peripheral -> peripheral.definition().weight())
                .sum());
    }

    /** The attributes stay, and with them the centrals and the clients that have taken over. */
    private Mono<Peripheral> amend(Peripheral peripheral, Order order, AdapterView adapter) {
        PeripheralStore.Entry entry = order.placedOn(adapter);
        Broadcast next = order.definition().broadcast();
        return (next.equals(peripheral.definition().broadcast()) ? Mono.<Void>empty() : peripheral.advertise(next))
                .then(Mono.defer(() -> entry.equals(peripheral.entry())
                        ? Mono.empty()
                        : onLoop(store.save(order.definition().name(), entry))))
                .doOnSuccess(saved -> peripheral.redefine(order.definition(), entry))
                .onErrorResume(failure -> peripheral
                        .goOffAir("A change has failed, and is being undone.")
                        .then(Mono.defer(peripheral::comeBack))
                        .then(Mono.error(failure)))
                .thenReturn(peripheral);
    }

    private Mono<Peripheral> replace(@Nullable Peripheral old, Order order, List<AdapterView> adapters) {
        String name = order.definition().name();
        var fresh = new Peripheral(shared, order.definition(), order.placedOn(adapters.get(0)));
        Mono<Void> undo = fresh.goOffAir("It could not be stored.")
                .doOnSuccess(off -> fresh.end())
                .then(Mono.defer(() -> old == null ? Mono.empty() : old.comeBack()));
        return (old == null ? Mono.<Void>empty() : old.goOffAir("It is being replaced."))
                .then(Mono.defer(() -> fresh.goOnAir(adapters)))
                .map(order::placedOn)
                .flatMap(entry -> onLoop(store.save(name, entry)).doOnSuccess(saved -> {
                    fresh.storedAs(entry);
                    Optional.ofNullable(byName.put(name, fresh)).ifPresent(Peripheral::end);
                }))
                .onErrorResume(failure -> undo.then(Mono.error(failure)))
                .thenReturn(fresh);
    }

    Mono<Void> delete(String name) {
        return shared.changes().run(() -> {
            requireOpen();
            Peripheral peripheral = require(name);
            return onLoop(store.delete(name))
                    .then(peripheral.goOffAir("It has been deleted."))
                    .doOnSuccess(off -> {
                        byName.remove(name);
                        recount();
                        peripheral.events().publish(peripheral.events().event(Action.DELETED));
                        peripheral.end();
                        // It may have had the place that another waits for.
                        adaptersChanged();
                    });
        });
    }

    /** Best first: where it is already, then where no service would get a twin, then where the central role is least busy. */
    private List<AdapterView> adaptersFor(Order order, @Nullable Peripheral old) {
        if (order.pin() != null) {
            AdapterView pinned = shared.premises().adapter(order.pin());
            if (!pinned.powered()) {
                throw ErrorCode.ADAPTER_UNAVAILABLE.because(
                        "%1$s is off. Send PATCH /api/v1/adapters/%1$s with {\"powered\":true}."
                                .formatted(pinned.name()));
            }
            return List.of(pinned);
        }
        return shared.premises().usableAdapters().stream()
                .sorted(Comparator.<AdapterView, Boolean>comparing(
                                adapter -> old == null || !old.isOn(adapter.address()))
                        .thenComparing(adapter -> all().stream()
                                .anyMatch(other -> other.isOn(adapter.address())
                                        && other.definition().sharesAServiceWith(order.definition())))
                        .thenComparing(AdapterView::connections))
                .toList();
    }

    private Mono<Void> onLoop(Mono<Void> diskWork) {
        return diskWork.publishOn(shared.loop().scheduler());
    }

    private void requireOpen() {
        if (closed) {
            throw Gateway.shuttingDown();
        }
    }

    @Override
    public void adaptersChanged() {
        if (shared.premises().hasSettled()) {
            List.copyOf(all()).forEach(Peripheral::comeBackSoon);
        }
    }

    @Override
    public boolean takesCentrals(DeviceAddress adapter) {
        return all().stream()
                .anyMatch(peripheral -> peripheral.definition().servesCentrals()
                        && (peripheral.isOn(adapter)
                                || peripheral.entry().adapter().equals(adapter)));
    }

    @Override
    public boolean hasCentrals(DeviceAddress adapter) {
        return all().stream()
                .anyMatch(peripheral ->
                        peripheral.isOn(adapter) && !peripheral.centrals().isEmpty());
    }

    @Override
    public Stance stanceOnPairing(DeviceAddress central) {
        List<Peripheral> visited = all().stream()
                .filter(peripheral -> peripheral.centrals().contains(central))
                .toList();
        // A bond opens all of the adapter's peripherals, so one that guards something has the last word.
        if (visited.stream()
                .anyMatch(peripheral -> !peripheral.entry().acceptPairing()
                        && !peripheral.definition().offer().encrypted().isEmpty())) {
            return Stance.ASK;
        }
        return visited.stream().anyMatch(peripheral -> peripheral.entry().acceptPairing())
                ? Stance.ACCEPT
                : Stance.NONE;
    }

    @Override
    public Mono<Void> leave() {
        closed = true;
        return shared.changes()
                .insist(() -> Flux.fromIterable(List.copyOf(all()))
                        .concatMap(peripheral -> peripheral
                                .goOffAir("The gateway is shutting down.")
                                .doOnSuccess(off -> peripheral.end()))
                        .then());
    }
}
