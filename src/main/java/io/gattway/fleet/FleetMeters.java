package io.gattway.fleet;

import io.gattway.fleet.members.MemberState;
import io.gattway.gatt.Text;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;

/** Exports the fleet's metrics. None has a gateway's name, so their number does not grow with the fleet. */
final class FleetMeters {

    FleetMeters(Fleet fleet, MeterRegistry registry) {
        Gauge.builder("gattway.fleet.joined", fleet, any -> any.problem().isEmpty() ? 1 : 0)
                .description("1 while the gateway is in its fleet")
                .register(registry);
        FunctionCounter.builder("gattway.fleet.joins", fleet, Fleet::joins)
                .description("Times that the gateway has joined its fleet")
                .register(registry);
        Gauge.builder("gattway.fleet.sightings", fleet, Fleet::sightings)
                .description("Pairs of a device and another gateway that hears it")
                .register(registry);
        FunctionCounter.builder("gattway.fleet.sightings.dropped", fleet, Fleet::droppedSightings)
                .description("Sightings for which there was no room")
                .register(registry);
        Gauge.builder("gattway.fleet.devices.owned", fleet, Fleet::ownedDevices)
                .description("Devices whose lease this gateway has")
                .register(registry);
        FunctionCounter.builder("gattway.fleet.handovers", fleet, Fleet::handovers)
                .description("Devices that this gateway has passed to a better placed one")
                .register(registry);
        FunctionCounter.builder("gattway.fleet.calls.carried", fleet, Fleet::carriedCalls)
                .description("Calls that this gateway has sent to another")
                .register(registry);
        FunctionCounter.builder("gattway.fleet.calls.unanswered", fleet, Fleet::unknownOutcomes)
                .description("Carried calls that write, and whose outcome is unknown as no answer came")
                .register(registry);
        Gauge.builder("gattway.fleet.settings.clashes", fleet, Fleet::clashes)
                .description("Settings on which this gateway and the fleet have differed")
                .register(registry);
        for (MemberState state : MemberState.values()) {
            Gauge.builder("gattway.fleet.gateways", fleet, any -> others(any, state))
                    .description("The other gateways of the fleet")
                    .tag("state", Text.of(state))
                    .register(registry);
        }
    }

    private static long others(Fleet fleet, MemberState state) {
        return fleet.gateways().stream()
                .filter(gateway -> !gateway.self() && gateway.state() == state)
                .count();
    }
}
