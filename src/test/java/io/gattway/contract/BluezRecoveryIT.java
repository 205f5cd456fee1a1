package io.gattway.contract;

import static io.gattway.contract.Twins.DEVICE;
import static io.gattway.contract.Twins.HEART_RATE;
import static io.gattway.contract.Twins.SLOW;
import static io.gattway.contract.Twins.textAsHex;
import static io.gattway.contract.Twins.twin;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults of real BlueZ under an open stream, with no help from the client. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BluezRecoveryIT implements UsesGateway {

    private static final List<String> SETTINGS = List.of("--gattway.links.max-backoff=2s");

    private final Vm vm = new Vm();

    @BeforeAll
    void start() throws IOException {
        vm.startPeripheral();
        vm.startGateway(SETTINGS);
    }

    @AfterAll
    void stop() {
        vm.close();
    }

    @Override
    public Client client() {
        return vm.client();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "kill -9 $(pidof bluetoothd)",
                "kill -9 $(pidof dbus-daemon); rm /run/dbus/system_bus_socket; dbus-daemon --system --nopidfile --nosyslog",
                "kill $(pidof btvirt); while [ -e /sys/class/bluetooth/hci0 -o -e /sys/class/bluetooth/hci1 ]; do sleep 0.1; done; btvirt -l2 > /dev/null 2>&1 < /dev/null &"
            })
    void valuesResumeAfter(String fault) {
        try (Inbox beats = client().sse(HEART_RATE + "/notifications")) {
            beats.skipTo("notification");
            vm.shell(fault);
            beats.skipTo("connection");
            vm.stopPeripheral();
            vm.startPeripheral();

            assertResumes(beats);
        }
    }

    @Test
    void valuesResumeAfterAPowerCycle() {
        try (Inbox beats = client().sse(HEART_RATE + "/notifications")) {
            beats.skipTo("notification");
            assertThat(client().send("PATCH", "/adapters/hci0", "{'powered':false}")
                            .expect(200)
                            .field("powered"))
                    .isEqualTo("false");
            client().get(twin(0) + "/value").expectProblem(503, "adapter-unavailable");
            client().get("/actuator/health").expect(503);
            beats.skipTo("connection");
            client().send("PATCH", "/adapters/hci0", "{'powered':true}").expect(200);

            assertResumes(beats);
        }
    }

    @Test
    void newFirmwareChangesTheLayout() {
        String layout = client().get(DEVICE + "/services").field("layout");
        try (Inbox changes = client().sse("/events?type=services-changed")) {
            vm.stopPeripheral();
            vm.startPeripheral("--one-twin");
            eventually(() -> assertThat(client().read(twin(0))).isEqualTo(textAsHex("b0")));
            assertThat(changes.next().get("layout").asString()).isNotEqualTo(layout);
            client().get(twin(0) + "/value", "Gatt-Layout", layout).expectProblem(412, "layout-changed");
        } finally {
            vm.stopPeripheral();
            vm.startPeripheral();
            eventually(() -> assertThat(client().read(twin(3))).isEqualTo(textAsHex("b1")));
        }
    }

    @Test
    void sigtermFinishesTheReadAndReleasesOurLinkAlsoOneFromBeforeAKill() throws IOException {
        client().send("DELETE", DEVICE + "/connection", "");
        Inbox socket = client().webSocket("/ws");
        socket.call("read", "{'path':'%s'}".formatted(twin(0)));
        int slow = socket.request("read", "{'path':'%s'}".formatted(SLOW));
        socket.call("subscribe", "{'path':'/api/v1/events'}");
        vm.stopGateway();
        assertThat(socket.replyTo(slow).at("/result/hex").asString()).isEqualTo(textAsHex("slow"));
        socket.expectCleanEnd();
        assertThat(links()).isEmpty();

        vm.startGateway(SETTINGS);
        client().send("PATCH", DEVICE, "{'alias':'twins'}").expect(200);
        client().read(twin(0));
        vm.killGateway();
        vm.startGateway(SETTINGS);
        eventually(
                () -> assertThat(client().get("/devices/twins").field("state")).isEqualTo("connected"));
        vm.stopGateway();
        assertThat(links()).isEmpty();

        vm.startGateway(SETTINGS);
        client().send("DELETE", DEVICE, "").expect(204);
    }

    private String links() {
        return vm.shell("hcitool -i hci0 con | grep LE");
    }

    private void assertResumes(Inbox beats) {
        beats.skipTo("subscribed");
        assertThat(beats.skipTo("notification").get("hex").asString()).isEqualTo("0048");
        assertThat(IntStream.range(0, 4).mapToObj(number -> client().read(twin(number))))
                .containsExactly(textAsHex("a0"), textAsHex("a1"), textAsHex("b0"), textAsHex("b1"));
    }
}
