package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Whole gateways on the demo's devices, with real NATS servers. */
class NatsIT {

    @TempDir
    Path folder;

    private final Deque<AutoCloseable> running = new ArrayDeque<>();

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable each : running) {
            each.close();
        }
    }

    @Test
    void gatewaysShareOneListAndServeTheirOwnDevicesWhileNatsIsLateOrPaused() throws Exception {
        NatsServer nats = server();
        Client attic = gateway("attic", nats.url()).client();
        RunningGateway cellar = gateway("cellar", nats.url());
        awaitProblem(attic, "cannot be reached (Connection refused)");
        nats.startBare("");
        awaitProblem(attic, "runs with -js");

        nats.start();
        awaitStates(attic, "online", "online");
        JsonNode other = attic.get("/gateways").json().get(1);
        assertThat(other.get("url").asString())
                .isEqualTo("http://127.0.0.1:" + cellar.client().port());
        assertThat(other.at("/adapters/0/name").asString()).isEqualTo("sim0");

        assertThat(attic.get("/devices?scan=1s&name=lamp")
                        .json()
                        .at("/0/heardBy")
                        .findValuesAsString("gateway"))
                .containsExactly("attic", "cellar");
        Client shed = gateway("shed", nats.url(), "--gattway.simulator.devices=src/test/resources/gadget.yaml")
                .client();
        awaitStates(shed, "online", "online", "online");
        JsonNode lamp =
                shed.get("/devices?scan=3s&service=fff0&name=lamp").json().required(0);
        assertThat(lamp.get("gateway").asString()).isEqualTo("attic");
        assertThat(shed.get("/devices/C0:FF:EE:00:00:06")
                        .json()
                        .at("/decoded/temperature")
                        .asDouble())
                .isEqualTo(21.5);
        running.getFirst().close();

        nats.signal("STOP");
        awaitStates(attic, "unreachable", "unknown", "stopped");
        assertThat(attic.read("/devices/C0:FF:EE:00:00:03/characteristics/fff2"))
                .isEqualTo("80");
        assertThat(attic.get("/actuator/health")
                        .json()
                        .at("/components/fleet/status")
                        .asString())
                .isEqualTo("DOWN");
        attic.get("/actuator/health/readiness").expect(200);
        nats.signal("CONT");
        awaitStates(attic, "online", "online", "stopped");

        awaitProblem(gateway("attic", nats.url()).client(), "Another gateway has the name attic");
        cellar.close();
        awaitStates(attic, "online", "stopped", "stopped");
        assertThat(attic.metric("gattway_fleet_gateways{state=\"stopped\"}")).isEqualTo(2);
    }

    @Test
    void itChecksTheServersCertificateAndLogsInWithAPasswordFromAFile() throws IOException {
        Path own = Programs.certificate(folder, "gateway", "127.0.0.1");
        Path right = Programs.certificate(folder, "right", "127.0.0.1");
        Path elsewhere = Programs.certificate(folder, "elsewhere", "127.0.0.9");
        Path trusted =
                Files.writeString(folder.resolve("trusted.pem"), Files.readString(right) + Files.readString(elsewhere));
        Path password = Files.writeString(folder.resolve("password"), "wrong\n");
        String tls = "tls { cert_file: \"%1$s\", key_file: \"%1$s.key\", ca_file: \"" + own + "\", verify: true }\n"
                + "authorization { user: gw, password: \"pass word\" }";
        NatsServer nats = server().start();
        String bundle = "--spring.ssl.bundle.pem.nats.";
        Client attic = gateway(
                        "attic",
                        nats.url().replace("nats:", "tls:"),
                        "--gattway.fleet.username=gw",
                        "--gattway.fleet.password-file=" + password,
                        "--gattway.fleet.ssl-bundle=nats",
                        bundle + "truststore.certificate=file:" + trusted,
                        bundle + "keystore.certificate=file:" + own,
                        bundle + "keystore.private-key=file:" + own + ".key")
                .client();

        awaitProblem(attic, "Only one side wants TLS");
        nats.start(tls.formatted(elsewhere));
        awaitProblem(attic, "No subject alternative names matching");
        nats.start(tls.formatted(right));
        awaitProblem(attic, "refused the login");
        Files.writeString(password, "pass word\n");
        awaitStates(attic, "online");
    }

    @Test
    void itLogsInWithATokenOrWithAUsersJwt() throws Exception {
        Path token = Files.writeString(folder.resolve("token"), "s3cret\n");
        String url = server().start("authorization { token: s3cret }").url();
        awaitStates(gateway("attic", url, "--gattway.fleet.token-file=" + token).client(), "online");

        NatsOperator operator = NatsOperator.make();
        Path credentials = Files.writeString(folder.resolve("user.creds"), operator.credentials());
        url = server().start(operator.configuration()).url();
        awaitStates(
                gateway("attic", url, "--gattway.fleet.credentials-file=" + credentials)
                        .client(),
                "online");
    }

    private NatsServer server() throws IOException {
        var server = new NatsServer(folder);
        running.addLast(server);
        return server;
    }

    private RunningGateway gateway(String name, String url, String... more) {
        var gateway = new RunningGateway(Stream.concat(
                        Stream.of(
                                "--spring.profiles.active=demo",
                                "--gattway.fleet.name=" + name,
                                "--gattway.fleet.url=" + url),
                        Stream.of(more))
                .toArray(String[]::new));
        running.addFirst(gateway);
        return gateway;
    }

    /** Those of all gateways that it lists, in the order of their names. */
    private static void awaitStates(Client client, String... states) {
        Awaitility.await().atMost(Client.PATIENCE).untilAsserted(() -> {
            Client.Answer gateways = client.get("/gateways");
            assertThat(gateways.json().findValuesAsString("state"))
                    .as(gateways.text())
                    .containsExactly(states);
        });
    }

    private static void awaitProblem(Client client, String part) {
        Awaitility.await()
                .atMost(Client.PATIENCE)
                .untilAsserted(() -> assertThat(client.get("/gateways").text()).contains(part));
    }
}
