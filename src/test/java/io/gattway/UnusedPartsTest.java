package io.gattway;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.contract.Client;
import io.gattway.contract.Inbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** MQTT, the fleet, firmware and sockets load no classes while they are unused. Only a JVM of its own can show that. */
class UnusedPartsTest {

    /** Jackson's CBOR is not among them, as WebFlux builds a codec for each format that is on the class path. */
    private static final Pattern OF_THE_PARTS = Pattern.compile(
            "io\\.gattway\\.((mqtt|fleet|firmware|radio\\.bluez\\.sockets)\\.|store\\.(Mqtt|Fleet|Updates)).*"
                    + "|(com\\.hivemq|io\\.reactivex|io\\.nats|com\\.sun\\.jna)\\..*");

    /** What declares their settings, beans, metrics and routes, and the types that those name. */
    private static final Set<String> DECLARATIONS = Set.of(
            "io.gattway.mqtt.MqttConfiguration",
            "io.gattway.mqtt.MqttSettings",
            "io.gattway.mqtt.MqttStatus",
            "io.gattway.mqtt.state.PublishedStore",
            "io.gattway.fleet.FleetConfiguration",
            "io.gattway.fleet.FleetSettings",
            "io.gattway.fleet.GatewayView",
            "io.gattway.firmware.FirmwareCalls",
            "io.gattway.firmware.FirmwareConfiguration",
            "io.gattway.firmware.FirmwareMeters",
            "io.gattway.firmware.FirmwareSettings",
            "io.gattway.firmware.FirmwareStatus",
            "io.gattway.firmware.UpdateStore",
            "io.gattway.firmware.UpdateView",
            "io.gattway.firmware.Updates",
            "io.gattway.firmware.procedure.Protocol",
            "io.gattway.firmware.smp.UpdateMode",
            "io.gattway.radio.bluez.sockets.BluetoothSockets");

    private static final Pattern PORT = Pattern.compile("started on port (\\d+)");
    private static final String STRAP = "/devices/C0:FF:EE:00:00:01/characteristics/";

    @TempDir
    Path folder;

    private Process gateway;

    @AfterEach
    void stop() throws InterruptedException {
        gateway.destroyForcibly().waitFor();
    }

    @Test
    void aScanAReadAndASubscriptionLoadOnlyTheirDeclarations() throws IOException {
        Client client = start("simulated");
        client.get("/devices?scan=100ms").expect(200);
        client.read(STRAP + "2a19");
        try (Inbox stream = client.sse(STRAP + "2a37/notifications")) {
            stream.skipTo("notification");
        }
        client.get("/actuator/health").expect(200);
        client.get("/actuator/prometheus").expect(200);

        assertThat(loadedOfTheParts()).isNotEmpty().isSubsetOf(DECLARATIONS);

        client.get("/devices/C0:FF:EE:00:00:09/firmware/update").expect(404);
        assertThat(loadedOfTheParts()).contains("io.gattway.store.UpdatesFile");
    }

    @Test
    void aStartForBluezLoadsOnlyTheirDeclarations() throws IOException {
        start("bluez");

        assertThat(loadedOfTheParts())
                .contains("io.gattway.radio.bluez.sockets.BluetoothSockets")
                .isSubsetOf(DECLARATIONS);
    }

    private Client start(String radio) throws IOException {
        Path output = folder.resolve("output");
        gateway = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Xlog:class+load:file=" + folder.resolve("classes") + ":none",
                        "-cp",
                        // The tests' own Logback configuration would hide the port.
                        System.getProperty("java.class.path").replace("test-classes", "classes"),
                        Gattway.class.getName(),
                        "--server.port=0",
                        "--gattway.radio=" + radio,
                        "--gattway.bus=unix:path=" + folder.resolve("no-bus"),
                        "--gattway.data-dir=" + folder.resolve("data"))
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        String log = Awaitility.await()
                .atMost(ofMinutes(1))
                .until(() -> Files.readString(output), text -> text.contains("Started Gattway"));
        return new Client(Integer.parseInt(
                PORT.matcher(log).results().findFirst().orElseThrow().group(1)));
    }

    /** A nested class or a lambda counts as the class around it. */
    private List<String> loadedOfTheParts() throws IOException {
        return Files.readAllLines(folder.resolve("classes")).stream()
                .map(line -> line.replaceFirst("[$ ].*", ""))
                .filter(OF_THE_PARTS.asMatchPredicate())
                .distinct()
                .toList();
    }
}
