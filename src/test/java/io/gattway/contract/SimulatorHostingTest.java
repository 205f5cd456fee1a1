package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import tools.jackson.databind.JsonNode;

/** On the simulator the gateway's central role is the phone. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SimulatorHostingTest implements HostingContract, Phone {

    private RunningGateway gateway;
    private Inbox notifications;
    private String device;

    @BeforeAll
    void start() {
        gateway = new RunningGateway("--spring.profiles.active=demo");
    }

    @AfterAll
    void stop() {
        gateway.close();
    }

    @Test
    void everyDemoDeviceCanBeCopiedAndPutOnAirWithTheSameAttributes() {
        for (int number = 1; number <= 5; number++) {
            String original = "/devices/C0:FF:EE:00:00:0" + number;
            byte[] file =
                    client().get(original + "/snapshot").expect(200).http().body();

            String copy = "/devices/"
                    + client().send("PUT", "/peripherals/copy", file)
                            .expect(200)
                            .field("address");

            eventually(() -> assertThat(client().get(copy + "/services").field("layout"))
                    .isEqualTo(client().get(original + "/services").field("layout")));
            client().send("DELETE", "/peripherals/copy", "").expect(204);
        }
        client().get("/peripherals/copy").expectProblem(404, "not-found");
    }

    @Test
    void aDefinitionComesBackAsItWasGiven() {
        String file = "# Für später\nadvertisement: {name: kept}\nrssi: -40\n";
        client().send("PUT", "/peripherals/kept", file.getBytes(UTF_8)).expect(200);

        assertThat(client().get("/peripherals/kept/definition").expect(200).text())
                .isEqualTo(file);

        client().send("DELETE", "/peripherals/kept", "").expect(204);
        client().get("/peripherals/kept/definition").expectProblem(404, "not-found");
    }

    @Test
    void valuesTakeTheSpellingsAndErrorsOfDevices() throws IOException {
        host();
        String value = HOSTED + "/characteristics/fff2/value";

        client().send("PUT", value, "{'value':258,'format':'uint16'}").expect(204);

        assertThat(client().get(value + "?format=uint16be")
                        .json()
                        .at("/decoded/value")
                        .asInt())
                .isEqualTo(513);
        client().send("PUT", value, "{'value':1}").expectProblem(400, "invalid-request");
        client().send("PUT", value, new byte[513], "Content-Type", "application/octet-stream")
                .expectProblem(413, "value-too-long");
        client().get(HOSTED + "/characteristics/fff1/value").expectProblem(409, "ambiguous-attribute");
        client().get(HOSTED + "/characteristics/fff4/descriptors/2902/value")
                .expectProblem(405, "operation-not-supported");
        try (Inbox socket = client().webSocket("/ws")) {
            assertThat(socket.call("read", "{'path':'%s/%s'}".formatted(HOSTED, LONG))
                            .get("hex")
                            .asString())
                    .isEqualTo("0201");
            socket.call("write", "{'path':'%s/%s','text':'A'}".formatted(HOSTED, LONG));
        }
        assertThat(client().read(HOSTED + "/" + LONG)).isEqualTo("41");
        assertThat(client().metric("gattway_peripherals{state=\"on-air\"")).isEqualTo(1);
    }

    @Test
    void unsubscribingHandsACharacteristicBack() throws IOException {
        visit().close();
        double before = client().metric("gattway_peripheral_operations_total{kind=\"read\",outcome=\"success\"");
        try (Inbox socket = client().webSocket("/ws")) {
            JsonNode taken = socket.call("subscribe", "{'path':'%s/%s','takeOver':true}".formatted(HOSTED, TWIN));
            HostingContract.next(socket, "taken-over");

            socket.call("unsubscribe", taken.toString());

            assertThat(read(TWIN)).isEqualTo("b0");
        }
        assertThat(client().metric("gattway_peripheral_operations_total{kind=\"read\",outcome=\"success\""))
                .isEqualTo(before + 1);
    }

    @Override
    public Client client() {
        return gateway.client();
    }

    @Override
    public Phone phone() {
        return this;
    }

    @Override
    public String placement() {
        return "adapter=sim0";
    }

    @Override
    public JsonNode find(String name) {
        if (device != null) {
            disconnect();
        }
        try (Inbox heard = client().sse("/advertisements?name=" + name.replace(" ", "%20"))) {
            JsonNode report = heard.next();
            device = "/api/v1/devices/" + report.get("device").asString();
            return report;
        }
    }

    @Override
    public void connect() {
        notifications = client().webSocket("/ws");
        client().send("PUT", device + "/connection", "").expect(200);
    }

    @Override
    public void disconnect() {
        if (notifications != null) {
            notifications.close();
            notifications = null;

            eventually(() -> assertThat(
                            client().send("DELETE", device + "/connection", "").field("held"))
                    .isEqualTo("false"));
        }
    }

    @Override
    public String read(String path) {
        Client.Answer answer = client().get(device + "/" + path + "/value");
        return answer.status() == 200 ? answer.field("hex") : refusal(answer);
    }

    @Override
    public String write(String path, String hex) {
        Client.Answer answer = client().send("PUT", device + "/" + path + "/value", "{'hex':'" + hex + "'}");
        return answer.status() == 204 ? "ok" : refusal(answer);
    }

    private static String refusal(Client.Answer answer) {
        return answer.json().has("attCode")
                ? "0x%02x".formatted(answer.json().get("attCode").asInt())
                : answer.field("code");
    }

    @Override
    public void subscribe(String path) {
        notifications.call("subscribe", "{'path':'%s/%s'}".formatted(device, path));
    }

    @Override
    public String nextNotification() {
        JsonNode event = notifications.skipTo("notification");
        return event.get("path").asString().substring(device.length() + 1) + " "
                + event.get("hex").asString();
    }

    @Override
    public void pair() {
        client().send("PUT", device + "/pairing", "").expect(200);
    }
}
