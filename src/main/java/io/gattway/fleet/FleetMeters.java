package io.gattway.fleet;

import io.gattway.fleet.members.MemberState;
import io.gattway.gatt.Text;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.ToDoubleFunction;

/** Exports the fleet's metrics. None has a gateway's name, so their number does not grow with the fleet. */
record FleetMeters(Fleet fleet, MeterRegistry registry) {

    FleetMeters register() {
        gauge(
                "joined",
                "1 while the gateway is in its fleet",
                any -> any.problem().isEmpty() ? 1 : 0);
        counter("joins", "Times that the gateway has joined its fleet", Fleet::joins);
        gauge("sightings", "Pairs of a device and another gateway that hears it", Fleet::sightings);
        counter("sightings.dropped", "Sightings for which there was no room", Fleet::droppedSightings);
        gauge("devices.owned", "Devices whose lease this gateway has", Fleet::ownedDevices);
        counter("handovers", "Devices that this gateway has passed to a better placed one", Fleet::handovers);
        counter("calls.carried", "Calls that this gateway has sent to another", Fleet::carriedCalls);
        counter(
                "calls.unanswered",
                "Carried calls that write, and whose outcome is unknown as no answer came",
                Fleet::unknownOutcomes);
        gauge("settings.clashes", "Settings on which this gateway and the fleet have differed", Fleet::clashes);
        for (MemberState state : MemberState.values()) {
            Gauge.builder("gattway.fleet.gateways", fleet, any -> others(any, state))
                    .description("The other gateways of the fleet")
                    .tag("state", Text.of(state))
                    .register(registry);
        }
        return this;
    }

    private void gauge(String name, String description, ToDoubleFunction<Fleet> value) {
        Gauge.builder("gattway.fleet." + name, fleet, value)
                .description(description)
                .register(registry);
    }

    private void counter(String name, String description, ToDoubleFunction<Fleet> value) {
        FunctionCounter.builder("gattway.fleet." + name, fleet, value)
                .description(description)
                .register(registry);
    }

    private static long others(Fleet fleet, MemberState state) {
        return fleet.gateways().stream()
                .filter(gateway -> !gateway.self() && gateway.state() == state)
                .count();
    }
}
