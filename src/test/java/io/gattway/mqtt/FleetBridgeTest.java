package io.gattway.mqtt;

import io.gattway.fleet.FakeNats;
import java.util.List;

/** A test of three gateways in one fleet. The hall's is elected, the attic's stands by, and the shed's has no MQTT. */
abstract class FleetBridgeTest extends BridgeTest {

    static final String OPEN = "442d01";
    static final String SHUT = "442d00";

    final FakeNats nats = new FakeNats(time.loop);
    final Colleague hall = new Colleague(time, nats, gateway, "hall");
    final Colleague attic = new Colleague(time, nats, new Bridged(time, broker), "attic");
    final Colleague shed = new Colleague(time, nats, new Bridged(time, broker), "shed");
    final List<Colleague> all = List.of(hall, attic, shed);

    void startAll(String... settings) {
        hall.start(settings);
        attic.start(settings);
        shed.startWithoutMqtt();
        settle();
    }

    void hear(String address, String packet, Colleague... hearers) {
        for (Colleague hearer : hearers) {
            hearer.node.hear(address, packet);
        }
        settle();
    }

    /** The numbers of the packets whose presses have gone out. */
    List<Integer> presses(String address) {
        return states(address).stream()
                .filter(state -> state.has("button"))
                .map(state -> state.get("packetId").asInt())
                .toList();
    }
}
