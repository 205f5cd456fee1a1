package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.contract.Fleet.Adapter;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import tools.jackson.databind.JsonNode;

/** The gateway beside another program, and beside what its own earlier run has left. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BluezSharingIT implements UsesSensors {

    private final List<String> settings = List.of(Fleet.nextAdapters(), "--gattway.links.idle-timeout=2s");
    private final Vm vm = new Vm();
    private final Fleet fleet = new Fleet(vm);
    private final Neighbour neighbour = new Neighbour();
    private Adapter adapter;

    @BeforeAll
    void start() throws IOException {
        neighbour.becomeDefaultAgent();
        vm.startGateway(settings);
        adapter = fleet.plug("");
    }

    @AfterAll
    void stop() {
        try (neighbour;
                fleet) {
            vm.close();
        }
    }

    @Override
    public Client client() {
        return vm.client();
    }

    @Test
    void anotherProgramsLinksStayUntilAClientEndsThem() {
        Sensor unused = neighbour.hold(adapter, adapter.add("gap=16 advertised=feaa"));
        Sensor used = assertReads(neighbour.hold(adapter, adapter.add("gap=16 advertised=feaa")));

        // A link of its own that idles out meanwhile shows that the others' time has come too.
        awaitNoLink(assertReads(adapter.add("")));

        neighbour.assertUndisturbed(unused);
        neighbour.assertUndisturbed(used);
        disconnect(used);
    }

    @Test
    void afterAKillItsOwnLinkIdlesOutAndTheMtuIsRight() throws IOException {
        Sensor theirs = assertReads(neighbour.hold(adapter, adapter.add("gap=16 advertised=feaa")));
        Sensor earlier = assertReads(adapter.add(""));
        Sensor ours = adapter.add("");
        client().send("PUT", ours.path() + "/connection" + PATIENTLY, "").expect(200);
        awaitNoLink(earlier);

        vm.killGateway();
        assertThat(ours.isLinked()).isTrue();
        vm.startGateway(settings);

        // BlueZ has kept the objects of the earlier link, and so does not signal the MTU of the next.
        assertTakesAFullPacket(earlier);
        assertTakesAFullPacket(theirs);
        awaitNoLink(ours);
        awaitNoLink(earlier);
        assertThat(ours.links()).isOne();
        neighbour.assertUndisturbed(theirs);
    }

    @Test
    void theDesktopsAgentGetsOtherPairingsButNotTheGateways() {
        // Its connect stays pending throughout, which must not keep the desktop's agent out.
        Sensor away = adapter.add("");
        hear(List.of(away));
        away.order("sleep");
        client().send("PATCH", away.path(), "{'keepConnected':true}").expect(200);

        Sensor ours = adapter.add("asks_security=1 insists=1");
        read(ours, PATIENTLY).expectProblem(409, "pairing-required");
        // The gateway's agent is the default for moments around a first use. They are over when that link is.
        awaitNoLink(assertReads(adapter.add("")));
        Sensor theirs = neighbour.connect(adapter, adapter.add("asks_security=1"));
        eventually(() -> assertThat(theirs.show("pairings")).isNotEmpty());

        assertThat(theirs.show("pairings")).map(JsonNode::asString).containsOnly("accepted");
        assertThat(ours.show("pairings")).map(JsonNode::asString).containsOnly("refused");
        assertThat(neighbour.questions()).containsExactly("RequestAuthorization " + theirs.address());
        client().send("DELETE", away.path(), "").expect(204);
    }

    private void assertTakesAFullPacket(Sensor sensor) {
        String packet = "5a".repeat(247 - 3);
        client().send(
                        "PUT",
                        sensor.characteristic("fff1") + "/value" + PATIENTLY + "&mode=command",
                        "{'hex':'" + packet + "'}")
                .expect(204);
        eventually(() -> assertThat(sensor.show("fff1").asString()).isEqualTo(packet));
    }
}
