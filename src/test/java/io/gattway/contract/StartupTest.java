package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StartupTest {

    @TempDir
    Path folder;

    @Test
    void withNoBusItStartsAndAnswersWithTheRemedy() {
        try (var gateway = new RunningGateway("--gattway.bus=unix:path=" + folder.resolve("no-bus"))) {
            for (String path : List.of("/adapters", "/devices", Twins.twin(0) + "/value", "/advertisements")) {
                assertThat(gateway.client()
                                .get(path)
                                .expectProblem(503, "adapter-unavailable")
                                .field("detail"))
                        .contains("D-Bus", "--spring.profiles.active=demo");
            }
            assertThat(gateway.client().get("/actuator/health").expect(503).text())
                    .contains("D-Bus");
            assertThat(gateway.client().get("/actuator/prometheus").text()).contains("gattway_bluetooth_up 0");
        }
    }

    @Test
    void aBadDeviceFileStopsTheStartAndNamesItsLine() throws IOException {
        Files.writeString(folder.resolve("mine.yaml"), "address: 11:22:33:44:55:66\nrssi: loud\n");
        assertThatThrownBy(() -> new RunningGateway(
                                "--spring.profiles.active=demo",
                                "--gattway.simulator.devices=" + folder,
                                "--logging.level.root=off")
                        .close())
                .rootCause()
                .hasMessageContaining("mine.yaml, line 2: 'rssi'");
    }

    @Test
    void stoppingClosesStreamsCleanly() {
        var gateway = new RunningGateway("--spring.profiles.active=demo");
        String beats = "/devices/C0:FF:EE:00:00:01/characteristics/2a37/notifications";
        List<Inbox> streams = List.of(
                gateway.client().sse(beats),
                gateway.client().webSocket(beats),
                gateway.client().webSocket("/ws"));
        gateway.close();
        streams.forEach(Inbox::expectCleanEnd);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "secret=a-long-enough-secret | scope is missing",
                "scope=read | exactly one of secret and secret-file",
                "scope=read secret= | not empty",
                "scope=read secret=${NO_SUCH_VARIABLE} | no variable",
                "scope=read secret-file=no-such-file | no-such-file cannot be read",
                "scope=read secret=a-long-enough-secret devices= | devices is empty",
                "scope=read secret=a-long-enough-secret devices=8841234567 | quotes"
            })
    void aTokenThatCouldLetInTheWrongPeopleStopsTheStart(String fields, String cause) {
        String[] settings = Stream.concat(
                        Stream.of("--spring.profiles.active=demo", "--logging.level.root=off"),
                        Stream.of(fields.split(" ", -1)).map(field -> "--gattway.tokens[0]." + field))
                .toArray(String[]::new);
        assertThatThrownBy(() -> new RunningGateway(settings).close())
                .rootCause()
                .hasMessageContainingAll("gattway.tokens[0]", cause);
    }

    @Test
    void anIssuerThatIsNoUrlStopsTheStart() {
        assertThatThrownBy(() -> new RunningGateway(
                                "--spring.profiles.active=demo",
                                "--logging.level.root=off",
                                "--gattway.jwt.issuer=login.example.org",
                                "--gattway.jwt.audience=gattway")
                        .close())
                .hasMessageContaining("gattway.jwt.issuer must be the URL");
    }

    @Test
    void itWorksUnderABasePath() {
        String brightness = "/api/v1/devices/C0:FF:EE:00:00:03/characteristics/fff2";
        try (var prefixed = new RunningGateway("--spring.profiles.active=demo", "--spring.webflux.base-path=/ble");
                Inbox socket = prefixed.client().webSocket("/ble/api/v1/ws")) {
            prefixed.client().get("/ble" + brightness + "/value").expect(200);
            assertThat(socket.call("read", "{'path':'%s'}".formatted(brightness))
                            .get("hex")
                            .asString())
                    .isEqualTo("80");
        }
    }
}
