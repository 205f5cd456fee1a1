package io.gattway.calls;

import io.gattway.access.Action;
import io.gattway.access.Tickets;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.device.Gateway;
import io.gattway.events.StreamSettings;
import io.gattway.peripheral.Peripherals;
import java.util.List;
import java.util.stream.Stream;
import reactor.core.publisher.Mono;

/** The list of the gateway's own calls. */
public final class Calls {

    private Calls() {}

    public static List<Call> of(
            Gateway gateway, Peripherals peripherals, Tickets tickets, int maxBatchSteps, StreamSettings streams) {
        var steps = new Steps(gateway.devices(), maxBatchSteps, streams);
        var batches = new Batches(gateway.attributes(), gateway.devices(), steps);
        return Stream.of(
                        new AttributeCalls(gateway.attributes(), steps, batches).calls(),
                        new DeviceCalls(gateway.devices()).calls(),
                        new StreamCalls(gateway.streams()).calls(),
                        new SettingsCalls(gateway.devices(), gateway.adapters(), steps).calls(),
                        new PairingCalls(gateway.pairing()).calls(),
                        new PeripheralCalls(peripherals).calls(),
                        new AdapterCalls(gateway.adapters()).calls(),
                        List.of(
                                Call.named("createTicket", Action.READ)
                                        .at(Verb.POST, Resource.GATEWAY, "/tickets")
                                        .only(Transport.REST)
                                        .runs(call -> Mono.just(
                                                tickets.issue(call.permit().caller()))),
                                Call.named("ping", Action.READ)
                                        .only(Transport.JSON_RPC)
                                        .runs(call -> Mono.empty())))
                .flatMap(List::stream)
                .toList();
    }
}
