package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
}
