package io.gattway.peripheral;

import io.gattway.device.AdapterView;
import io.gattway.device.AttributeView;
import io.gattway.device.Premises;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.DeviceAddress;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A hosted peripheral as clients see it.
 *
 * @param problem why it is off the air
 * @param address where centrals find it, if that is known
 * @param skipped the paths of what its file has and it has not
 * @param subscribed the paths of the characteristics that a central has subscribed to
 */
public record PeripheralView(
        String name,
        State state,
        @Nullable String problem,
        @Nullable String adapter,
        @Nullable DeviceAddress pinnedAdapter,
        @Nullable DeviceAddress address,
        boolean connectable,
        boolean acceptPairing,
        Advertisement advertisement,
        List<AttributeView> services,
        List<String> skipped,
        List<String> notes,
        List<DeviceAddress> centrals,
        List<String> subscribed,
        List<String> takenOver) {

    public enum State {
        ON_AIR,
        OFF_AIR
    }

    static PeripheralView of(Peripheral peripheral, Collection<Peripheral> all, Premises premises) {
        Definition definition = peripheral.definition();
        PeripheralStore.Entry entry = peripheral.entry();
        return new PeripheralView(
                definition.name(),
                peripheral.adapter().isPresent() ? State.ON_AIR : State.OFF_AIR,
                peripheral.problem(),
                peripheral.adapter().map(AdapterView::name).orElse(null),
                entry.pinned() ? entry.adapter() : null,
                peripheral.address().orElse(null),
                definition.broadcast().connectable(),
                entry.acceptPairing(),
                definition.broadcast().data(),
                premises.describe(definition.table()),
                definition.skipped(),
                Stream.concat(definition.notes().stream(), overlaps(peripheral, all))
                        .toList(),
                peripheral.centrals(),
                peripheral.values().subscribed().stream().map(Attribute::path).toList(),
                peripheral.responder().takenOver());
    }

    /** A real adapter has one table for all its peripherals. */
    private static Stream<String> overlaps(Peripheral peripheral, Collection<Peripheral> all) {
        return peripheral.adapter().filter(adapter -> !adapter.simulated()).stream()
                .flatMap(adapter -> all.stream()
                        .filter(other -> !other.equals(peripheral)
                                && other.isOn(adapter.address())
                                && other.definition().sharesAServiceWith(peripheral.definition()))
                        .map(other ->
                                "The peripheral %s has a service with the same UUID on %s. Centrals see both, as twins: pin one to another adapter."
                                        .formatted(other.definition().name(), adapter.name())));
    }
}
