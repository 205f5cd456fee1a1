package io.gattway.fleet;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.awaitility.Awaitility.await;

import io.gattway.contract.Client;
import io.gattway.gatt.Bytes;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.radio.sim.SimulatedRadio;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Rig;
import io.gattway.testing.VirtualTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Three gateways in virtual time, which all hear the device of gadget.yaml. The cellar hears it best, and the attic least. */
final class Building extends VirtualTime {

    static final String GADGET = Rig.GADGET;
    static final String VALUE = GADGET + "/characteristics/fff1";

    final FakeNats nats = new FakeNats(loop);
    final SimulatedRadio radio = new SimulatedRadio(loop);
    final FleetGateway attic = new FleetGateway(loop, radio, "attic");
    final FleetGateway hall = new FleetGateway(loop, radio, "hall");
    final FleetGateway cellar = new FleetGateway(loop, radio, "cellar");
    final List<FleetGateway> all = List.of(attic, hall, cellar);

    /** The values that have been written to any device, in hex. */
    final List<String> writes = new ArrayList<>();

    final SimulatedDevice gadget = addGadget(1, "");

    private final Map<FleetGateway, FakeNats.Client> clients = new HashMap<>();

    Building(long seed, String... settings) {
        super(seed);
        all.forEach(gateway -> start(gateway, settings));
        pass(ofSeconds(1));
    }

    SimulatedDevice addGadget(int number, String lines) {
        return add(Fixtures.resource("gadget.yaml").replace(GADGET, Rig.addressOf(number)) + lines);
    }

    SimulatedDevice add(String file) {
        SimulatedDevice device = radio.add(Fixtures.device(file));
        device.setSignal("attic", -80);
        device.setSignal("hall", -65);
        device.setSignal("cellar", -50);
        device.onRequest(request -> {
            if (request.kind() == SimulatedDevice.Request.Kind.WRITE) {
                writes.add(request.value().toString());
            }
        });
        return device;
    }

    void start(FleetGateway gateway, String... settings) {
        clients.put(gateway, nats.new Client());
        await(gateway.start(clientOf(gateway), settings));
    }

    FakeNats.Client clientOf(FleetGateway gateway) {
        return clients.get(gateway);
    }

    /** Its process dies, and its links stay up. */
    void kill(FleetGateway gateway) {
        gateway.kill();
        clientOf(gateway).isCutOff = true;
    }

    /** Its machine dies, and its links with it. */
    void unplug(FleetGateway gateway) {
        kill(gateway);
        radio.unplug(gateway.name);
        radio.plugIn(gateway.name, FleetGateway.adapterOf(gateway.name));
    }

    /** Those that can reach NATS and take the device for theirs. */
    List<String> ownersOf(String device) {
        return all.stream()
                .filter(gateway ->
                        !clientOf(gateway).isCutOff && gateway.fleet.problem().isEmpty() && gateway.owns(device))
                .map(gateway -> gateway.name)
                .toList();
    }

    /** Only those that have had a moment since they joined, in which to hear that another has taken it. */
    List<String> confirmedOwnersOf(String device) {
        List<String> before = ownersOf(device);
        if (before.size() > 1) {
            pass(ofMillis(50));
        }
        return ownersOf(device).stream().filter(before::contains).toList();
    }

    Listener notifications(FleetGateway entry, String path) {
        return await(entry.listen("streamNotifications", path, "", FleetGateway.ADMIN));
    }

    Listener events(FleetGateway entry, String arguments) {
        return await(entry.listen("streamEvents", "", arguments, FleetGateway.ADMIN));
    }

    void send(String... packets) {
        Stream.of(packets).forEach(hex -> gadget.send("characteristics/fff1", Bytes.parseHex(hex)));
        pass(ofMillis(100));
    }

    void moveOutOfRangeOf(FleetGateway gateway) {
        gadget.moveOutOfRangeOf(gateway.name);
        gadget.dropLink();
    }
}
