package io.gattway.contract;

import static io.gattway.contract.Twins.DEVICE;
import static io.gattway.contract.Twins.SECRET;
import static io.gattway.contract.Twins.textAsHex;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import tools.jackson.databind.JsonNode;

/** The ways to pair that the contract's numeric comparison leaves out. The peripheral's capability decides which. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BluezPairingIT {

    private final Vm vm = new Vm();

    @BeforeAll
    void start() throws IOException {
        vm.startGateway(List.of());
    }

    @AfterEach
    void unpairBothEnds() {
        vm.client().send("DELETE", DEVICE, "").expect(204);
        vm.erasePeripheralsKeys();
        vm.stopPeripheral();
    }

    @AfterAll
    void stop() {
        vm.close();
    }

    @Test
    void justWorks() {
        vm.startPeripheral("--capability=NoInputNoOutput");
        assertPairs(pair());
    }

    @Test
    void passkeyEntry() throws IOException {
        linkWithTheGatewayStopped("DisplayOnly");
        try (Inbox events = vm.client().sse("/events?type=pairing")) {
            CompletableFuture<Client.Answer> pairing = pair();
            JsonNode prompt = events.next();
            assertThat(prompt.get("kind").asString()).isEqualTo("enter-passkey");
            vm.client()
                    .send(
                            "PUT",
                            "/pairing-requests/" + prompt.get("request").asString(),
                            "{'accept':true,'passkey':%s}".formatted(vm.readPasskey()))
                    .expect(204);
            assertPairs(pairing);
        }
    }

    @Test
    void passkeyDisplay() throws IOException {
        linkWithTheGatewayStopped("KeyboardOnly");
        try (Inbox events = vm.client().sse("/events?type=pairing")) {
            CompletableFuture<Client.Answer> pairing = pair();
            JsonNode prompt = events.next();
            assertThat(prompt.get("kind").asString()).isEqualTo("display-passkey");
            vm.typePasskey(prompt.get("passkey").asString());
            assertPairs(pairing);
        }
    }

    @Test
    void aRefusedComparisonFails() {
        vm.startPeripheral();
        try (Inbox events = vm.client().sse("/events?type=pairing")) {
            CompletableFuture<Client.Answer> pairing = pair();
            vm.client()
                    .send(
                            "PUT",
                            "/pairing-requests/" + events.next().get("request").asString(),
                            "{'accept':false}")
                    .expect(204);
            pairing.join().expectProblem(409, "pairing-failed");
        }
    }

    @Test
    void aDeviceThatInsistsOnPairingIsNamed() {
        vm.startPeripheral("--capability=NoInputNoOutput");
        assertPairs(pair());
        // Its own end keeps the bond, and so asks for encryption as soon as it is connected.
        vm.client().send("DELETE", DEVICE + "/pairing", "").expect(204);

        vm.client().get(DEVICE + "/services").expectProblem(409, "pairing-required");
    }

    @Test
    void aStaleBondIsNamed() {
        vm.startPeripheral("--capability=NoInputNoOutput");
        assertPairs(pair());
        vm.client().send("DELETE", DEVICE + "/connection", "").expect(200);
        vm.erasePeripheralsKeys();

        assertThat(vm.client()
                        .get(SECRET + "/value?timeout=12s")
                        .expectProblem(409, "pairing-failed")
                        .field("staleBond"))
                .isEqualTo("true");
    }

    /** Each end keeps the capability that it has as the link is made. The gateway's agent would level the two. */
    private void linkWithTheGatewayStopped(String capability) throws IOException {
        vm.stopGateway();
        vm.startPeripheral("--capability=" + capability);
        vm.setCapability(0, "KeyboardDisplay");
        vm.setCapability(1, capability);
        try (var neighbour = new Neighbour()) {
            neighbour.connect("00:AA:01:00:00:00", Twins.ADDRESS);
        }
        vm.startGateway(List.of());
    }

    private CompletableFuture<Client.Answer> pair() {
        return vm.client().sendAsync("PUT", DEVICE + "/pairing", "");
    }

    private void assertPairs(CompletableFuture<Client.Answer> pairing) {
        assertThat(pairing.join().expect(200).field("paired")).isEqualTo("true");
        assertThat(vm.client().read(SECRET)).isEqualTo(textAsHex("secret"));
        assertThat(vm.client().get("/pairing-requests").json()).isEmpty();
    }
}
