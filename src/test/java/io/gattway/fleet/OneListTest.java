package io.gattway.fleet;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.access.Caller;
import io.gattway.access.Scope;
import io.gattway.calls.Content;
import io.gattway.contract.Client;
import io.gattway.device.CallOptions;
import io.gattway.device.Gateway;
import io.gattway.gatt.ErrorCode;
import io.gattway.json.Json;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.radio.sim.SimulatedRadio;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Rig;
import io.gattway.testing.VirtualTime;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

class OneListTest {

    private final VirtualTime time = new VirtualTime(20);
    private final FakeNats nats = new FakeNats(time.loop);
    private final Node attic = new Node("attic");
    private final Node cellar = new Node("cellar");

    /** A gateway with a radio of its own. */
    private final class Node {
        final SimulatedRadio radio = new SimulatedRadio(time.loop);
        final FakeNats.Client client = nats.new Client();
        final Gateway gateway;
        final Fleet fleet;
        private final FleetGateway member;

        Node(String name, String... settings) {
            member = new FleetGateway(time.loop, radio, name);
            time.await(member.start(client, settings));
            gateway = member.gateway;
            fleet = member.fleet;
            time.pass(ofMillis(100));
        }

        SimulatedDevice hears(int number, int rssi) {
            return radio.add(Fixtures.device(
                    "{address: '%s', rssi: %d, advertisement: {name: Thing %d}, services: [{uuid: fff0}]}"
                            .formatted(Rig.addressOf(number), rssi, number)));
        }

        List<JsonNode> list(String query) {
            return list(query, FleetGateway.ADMIN);
        }

        List<JsonNode> list(String query, Caller caller) {
            return time.await(member.call("listDevices", "", query, null, caller)
                    .flatMapMany(result -> ((Content.Pages) result).pages())
                    .concatMapIterable(page -> page)
                    .map(view -> Json.read(Json.write(view)))
                    .collectList());
        }

        Mono<JsonNode> show(int number) {
            return member.json("getDevice", Rig.addressOf(number), "");
        }
    }

    @Test
    void aScanOnOneListsWhatAnyHearsInOrderAndLeavesNoneScanning() {
        attic.hears(1, -50);
        cellar.hears(2, -60);
        attic.hears(3, -80);
        cellar.hears(3, -40);

        assertThat(attic.list("'scan':'1s'"))
                .map(OneListTest::summary)
                .containsExactly(
                        "Thing 1 from attic: attic -50",
                        "Thing 2 from cellar: cellar -60",
                        "Thing 3 from attic: cellar -40, attic -80");
        assertThat(summary(time.await(attic.show(2)))).isEqualTo("Thing 2 from cellar: cellar -60");
        assertThat(time.failureOf(attic.show(4)).code()).isEqualTo(ErrorCode.DEVICE_NOT_FOUND);
        time.pass(ofMinutes(1));
        assertThat(cellar.gateway.status().leases()).isZero();
    }

    @Test
    void theGatewayWithTheLinkSpeaksForADeviceWhateverItsSignal() {
        var shed = new Node("shed");
        cellar.hears(1, -40);
        shed.hears(1, -80);
        attic.list("'scan':'1s'");
        time.await(shed.gateway.devices().connect(Rig.addressOf(1), CallOptions.DEFAULT));
        time.pass(ofSeconds(3));

        assertThat(attic.list("'state':'connected'"))
                .map(OneListTest::summary)
                .containsExactly("Thing 1 from shed: shed -80, cellar -40");
    }

    @Test
    void filtersAndATokensDevicesHoldForOtherGatewaysDevicesToo() {
        IntStream.rangeClosed(1, 150).forEach(i -> (i % 3 == 0 ? attic : cellar).hears(i, i <= 100 ? -50 : -90));
        assertThat(attic.list("'scan':'1s'"))
                .map(device -> device.get("address").asString())
                .isEqualTo(
                        IntStream.rangeClosed(1, 150).mapToObj(Rig::addressOf).toList());
        assertThat(attic.list("'minRssi':-60")).hasSize(100);
        assertThat(attic.list("'name':'thing 14'")).hasSize(11);

        var limited = new Caller("guest", Set.of(Scope.READ), List.of(Rig.addressOf(2)), null);
        assertThat(attic.list("", limited))
                .map(OneListTest::summary)
                .containsExactly("Thing 2 from cellar: cellar -50");
    }

    @Test
    void aGatewayThatFallsSilentKeepsItsDevicesListedUntilItIsUnreachableAndTheyComeBackWithIt() {
        cellar.hears(1, -60);
        attic.list("'scan':'1s'");
        cellar.client.isCutOff = true;
        assertThat(attic.list("")).map(OneListTest::summary).containsExactly(" from cellar: cellar -60");
        time.pass(ofSeconds(6));
        assertThat(attic.list("")).isEmpty();
        assertThat(cellar.list("")).hasSize(1);

        cellar.client.isCutOff = false;
        time.pass(ofSeconds(8));
        assertThat(attic.list("")).map(OneListTest::summary).containsExactly("Thing 1 from cellar: cellar -60");
    }

    @Test
    void oneThatJoinsLateOrAgainLearnsAllWithinSeconds() {
        cellar.hears(1, -60);
        cellar.list("'scan':'1s'");
        time.pass(ofSeconds(3));
        var shed = new Node("shed");
        time.pass(ofSeconds(2));
        assertThat(shed.list("")).hasSize(1);

        shed.client.hasDeadWatch = true;
        time.passUntil(() -> shed.fleet.problem().isPresent());
        assertThat(shed.list("")).isEmpty();
        shed.client.hasDeadWatch = false;
        time.pass(ofSeconds(3));
        assertThat(shed.list("")).hasSize(1);
    }

    @Test
    void aDeviceThatItsGatewayDropsLeavesTheOthersLists() {
        SimulatedDevice device = cellar.hears(1, -60);
        attic.list("'scan':'1s'");
        device.setInRange(false);
        time.await(cellar.gateway.devices().forget(Rig.addressOf(1)));
        time.pass(ofSeconds(2));
        assertThat(attic.fleet.sightings()).isZero();
    }

    @Test
    void aWaveringSignalIsNotSentAndAMoveIs() {
        var shed = new Node("shed", "scan.continuous=true");
        SimulatedDevice device = shed.hears(1, -60);
        time.pass(ofSeconds(3));
        nats.bytesSent = 0;
        for (int i = 0; i < 40; i++) {
            device.setSignal("shed", -60 + i % 9 - 4);
            time.pass(ofMillis(500));
        }
        assertThat(nats.bytesSent).isZero();

        device.setSignal("shed", -75);
        time.pass(ofSeconds(3));
        assertThat(attic.list("")).map(OneListTest::summary).containsExactly("Thing 1 from shed: shed -73");
    }

    @Test
    void sightingsAreBoundedAndTheRestAreCounted() {
        var shed = new Node("shed", "fleet.max-sightings=5");
        IntStream.rangeClosed(1, 8).forEach(i -> cellar.hears(i, -60));
        assertThat(shed.list("'scan':'1s'")).hasSize(5);
        assertThat(shed.fleet.droppedSightings()).isEqualTo(3);
    }

    private static String summary(JsonNode device) {
        return "%s from %s: %s"
                .formatted(
                        device.get("name").stringValue(""),
                        device.get("gateway").asString(),
                        device.get("heardBy")
                                .valueStream()
                                .map(hearer -> hearer.get("gateway").asString() + " " + hearer.get("rssi"))
                                .collect(Collectors.joining(", ")));
    }
}
