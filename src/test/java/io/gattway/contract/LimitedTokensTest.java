package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import tools.jackson.databind.JsonNode;

/** What a token must not keep, learn or hold beyond its devices and its scope. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ExtendWith(OutputCaptureExtension.class)
class LimitedTokensTest implements UsesGateway {

    private static final String STRAP = "/api/v1/devices/C0:FF:EE:00:00:01";
    private static final String LAMP = "/api/v1/devices/C0:FF:EE:00:00:03";
    private static final String PRIVATE = "/api/v1/devices/5A:00:00:00:00:01";
    private static final String DEVICE =
            "address: %s\n%s\nservices: [{uuid: 180f, characteristics: [{uuid: 2a19, properties: [read, write, notify], cycle: {every: 50ms, values: [2a]}}]}]";
    private static final String LEVELS = "/characteristics/2a19/notifications";

    private RunningGateway gateway;

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("strap.yaml"), DEVICE.formatted("C0:FF:EE:00:00:01", ""));
        Files.writeString(folder.resolve("lamp.yaml"), DEVICE.formatted("C0:FF:EE:00:00:03", ""));
        Files.writeString(
                folder.resolve("private.yaml"),
                DEVICE.formatted("5A:00:00:00:00:01", "pairing: {identity: 'C1:00:00:00:00:99'}"));
        List<String> settings = new ArrayList<>(List.of(
                "--gattway.radio=simulated",
                "--gattway.simulator.devices=" + folder,
                "--logging.level.io.gattway.audit=info",
                "--gattway.readings.devices=C0:FF:EE:00:00:01,C0:FF:EE:00:00:03",
                "--gattway.tokens[2].devices=mine",
                "--gattway.tokens[3].devices=C0:FF:EE:00:00:03"));
        List<String> names = List.of("admin", "read", "alias-read", "lamp-admin");
        for (int i = 0; i < names.size(); i++) {
            String token = "--gattway.tokens[" + i + "].";
            settings.addAll(List.of(
                    token + "name=" + names.get(i),
                    token + "secret=a-secret-for-" + names.get(i),
                    token + "scope=" + names.get(i).replaceFirst(".*-", "")));
        }
        gateway = new RunningGateway(settings.toArray(String[]::new));
    }

    @AfterAll
    void stop() {
        gateway.close();
    }

    @Override
    public Client client() {
        return as("admin");
    }

    @Test
    void streamsEndWithAProblemWhenTheirAliasMoves() {
        client().send("PATCH", STRAP, "{'alias':'mine'}").expect(200);
        Client limited = as("alias-read");
        try (Inbox levels = limited.sse("/devices/mine" + LEVELS);
                Inbox events = limited.sse("/events?device=mine");
                Inbox socket = limited.webSocket("/ws")) {
            socket.call("subscribe", "{'path':'/api/v1/devices/mine'}");
            client().send("PATCH", LAMP, "{'alias':'unrelated'}").expect(200);
            levels.skipTo("notification");
            assertThat(client().get(STRAP + "/connection").field("held")).isEqualTo("true");

            client().send("PATCH", STRAP, "{'alias':null}").expect(200);
            for (Inbox stream : List.of(levels, events, socket)) {
                JsonNode problem = stream.skipTo("problem");
                assertThat(problem.get("code").asString()).isEqualTo("forbidden");
                assertThat(problem.get("fatal").asBoolean()).isTrue();
            }
            List.of(levels, events).forEach(Inbox::expectCleanEnd);
            eventually(() -> assertThat(client().get(STRAP + "/connection").field("held"))
                    .isEqualTo("false"));
        }
    }

    @Test
    void neitherAScrapeNorAConflictNamesAnotherDevice() {
        client().send("PATCH", STRAP, "{'alias':'strap'}").expect(200);
        try (Inbox strap = client().sse(STRAP + LEVELS);
                Inbox lamp = client().sse(LAMP + LEVELS)) {
            List.of(strap, lamp).forEach(stream -> stream.skipTo("notification"));
        }
        assertThat(client().get("/actuator/prometheus").text()).contains("C0:FF:EE:00:00:01");
        assertThat(as("lamp-admin").get("/actuator/prometheus").expect(200).text())
                .contains("C0:FF:EE:00:00:03", "gattway_bluetooth_up 1")
                .doesNotContain("C0:FF:EE:00:00:01", "strap");
        assertThat(as("lamp-admin")
                        .send("PATCH", LAMP, "{'alias':'Strap'}")
                        .expectProblem(409, "settings-conflict")
                        .text())
                .doesNotContain("C0:FF:EE:00:00:01");
    }

    @Test
    void aReaderGetsNoPairingEventOnADevicesStream() {
        try (Inbox reader = as("read").sse(PRIVATE + LEVELS);
                Inbox admin = client().sse(PRIVATE + LEVELS)) {
            client().send("PUT", PRIVATE + "/pairing", "{}").expect(200);
            admin.skipTo("pairing");
            assertThat(Stream.generate(reader::next)
                            .takeWhile(event -> !event.get("device").asString().startsWith("C1"))
                            .toList())
                    .isNotEmpty()
                    .noneMatch(event -> event.get("type").asString().equals("pairing"));
        }
    }

    @Test
    void longDelaysNeedTheScopeWriteAndEveryRefusedBatchIsAuditedOnce(CapturedOutput log) {
        String delay = "{'op':'delay','duration':'%s'}";
        String write = "'steps':[{'op':'write','path':'characteristics/2a19','hex':'%s'}]";
        as("read")
                .send("POST", LAMP + "/batch", "{'steps':[" + delay.formatted("1ms") + "]}")
                .expect(200);
        as("read")
                .send(
                        "POST",
                        LAMP + "/batch",
                        "{'steps':[" + delay.formatted("3s") + "," + delay.formatted("3s") + "]}")
                .expectProblem(403, "forbidden");
        as("lamp-admin")
                .send("POST", STRAP + "/batch", "{" + write.formatted("01") + "}")
                .expect(403);
        try (Inbox socket = as("lamp-admin").webSocket("/ws")) {
            socket.replyTo(socket.request("batch", "{'path':'" + STRAP + "'," + write.formatted("01") + "}"));
        }
        as("lamp-admin")
                .send("POST", LAMP + "/batch", "{" + write.formatted("zz") + "}")
                .expect(400);

        eventually(() -> assertThat(log.getOut()
                        .lines()
                        .filter(line -> line.contains("batch"))
                        .map(line -> line.substring(line.indexOf("action=")).replace(" from='127.0.0.1'", "")))
                .containsExactly(
                        "action=link token='read' call=\"batch " + LAMP + " with delays of 6s\" result=forbidden",
                        "action=read token='lamp-admin' call=\"POST " + STRAP + "/batch\" result=forbidden",
                        "action=read token='lamp-admin' call=\"batch " + STRAP + "\" result=forbidden",
                        "action=write token='lamp-admin' call=\"batch " + LAMP
                                + " writing [characteristics/2a19]\" result=invalid-request"));
    }

    @Test
    void readersDelaysOnOneDeviceAreBoundedTogetherAndOnesOutOfRangeAre400() {
        String params = "{'path':'" + LAMP + "','steps':[{'op':'delay','duration':'3s'}]}";
        try (Inbox socket = as("read").webSocket("/ws")) {
            socket.request("batch", params);
            assertThat(socket.replyTo(socket.request("batch", params))
                            .at("/error/data/code")
                            .asString())
                    .isEqualTo("limit-reached");
        }
        eventually(() -> as("read")
                .send("POST", LAMP + "/batch?timeout=1ms", "{'steps':[{'op':'delay','duration':'5s'}]}")
                .expect(504));
        as("read")
                .send(
                        "POST",
                        LAMP + "/batch",
                        "{'steps':[" + "{'op':'delay','duration':'999999999h'},".repeat(3000) + "{}]}")
                .expectProblem(400, "invalid-request");
    }

    private Client as(String name) {
        return gateway.client().withToken("a-secret-for-" + name);
    }
}
