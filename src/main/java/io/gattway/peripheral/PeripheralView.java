package io.gattway.peripheral;

import io.gattway.device.AdapterView;
import io.gattway.device.AttributeSchemas;
import io.gattway.device.AttributeView;
import io.gattway.device.Premises;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.DeviceAddress;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A hosted peripheral as clients see it. */
@Schema(name = "Peripheral")
public record PeripheralView(
        String name,
        State state,

        @Schema(description = "Why it is off the air. It comes back by itself.") @Nullable
        String problem,

        @Nullable String adapter,

        @Schema(description = "The address of the only adapter that it may use.") @Nullable
        DeviceAddress pinnedAdapter,

        @Schema(description = "Where centrals find it. A real beacon's is random and unknown.") @Nullable
        DeviceAddress address,

        boolean connectable,
        boolean acceptPairing,
        Advertisement advertisement,

        @Schema(
                description = "With the handles of the file. On air the order is the same, and the numbers are not.",
                implementation = AttributeSchemas.OfService.class)
        List<AttributeView> services,

        @Schema(description = "The paths of what its file has and it has not.")
        List<String> skipped,

        @Schema(description = "Each way in which it differs from its file, for people.")
        List<String> notes,

        List<DeviceAddress> centrals,

        @Schema(description = "The paths of the characteristics that a central has subscribed to.")
        List<String> subscribed,

        @Schema(description = "The paths of those that a client has taken over.")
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
