package io.gattway.calls;

import io.gattway.access.Tickets;
import io.gattway.device.Gateway;
import io.gattway.device.Steps;
import io.gattway.events.StreamSettings;
import io.gattway.peripheral.Peripherals;
import java.util.List;
import java.util.stream.Stream;

/** The list of the gateway's own calls. */
public final class Calls {

    private Calls() {}

    public static List<Call> of(
            Gateway gateway,
            Peripherals peripherals,
            Tickets tickets,
            Index index,
            int maxBatchSteps,
            StreamSettings streams) {
        var steps = new Steps(Math.toIntExact(streams.maxMessage().toBytes()));
        var paths = new DevicePaths(gateway.devices());
        var batches = new Batches(gateway.attributes(), gateway.devices(), steps, paths, maxBatchSteps);
        return Stream.of(
                        new AttributeCalls(gateway.attributes(), steps, paths, batches).calls(),
                        new DeviceCalls(gateway.devices(), gateway.adapters()).calls(),
                        new ProfileCalls(gateway.devices(), gateway.attributes()).calls(),
                        new StreamCalls(gateway.streams()).calls(),
                        new SettingsCalls(gateway.devices(), gateway.adapters(), paths).calls(),
                        new PairingCalls(gateway.pairing()).calls(),
                        new PeripheralCalls(peripherals).calls(),
                        new ChannelCalls(gateway.channels(), peripherals).calls(),
                        new AdapterCalls(gateway.adapters()).calls(),
                        new GatewayCalls(index, tickets).calls())
                .flatMap(List::stream)
                .toList();
    }
}
