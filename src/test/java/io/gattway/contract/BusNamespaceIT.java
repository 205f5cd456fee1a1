package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The jar in a user namespace, as under rootless Podman, on a dbus-daemon of its own. It needs no VM. */
class BusNamespaceIT {

    private static final int NAMELESS_UID = 54321;

    private final List<Process> processes = new ArrayList<>();
    private String address;

    @TempDir
    Path folder;

    @BeforeEach
    void startBus() throws IOException {
        // Like the system bus, it offers only EXTERNAL, so no other mechanism can hide a failure.
        Path config = Files.writeString(folder.resolve("bus.conf"), """
                <busconfig>
                  <listen>unix:path=%s/a%%20bus%%3b%%c3%%a9</listen>
                  <auth>EXTERNAL</auth>
                  <policy context="default">
                    <allow user="*"/><allow send_destination="*"/><allow receive_sender="*"/>
                  </policy>
                </busconfig>
                """.formatted(folder));
        Process bus = new ProcessBuilder("dbus-daemon", "--config-file=" + config, "--print-address").start();
        processes.add(bus);
        String printed = bus.inputReader(UTF_8).readLine();
        assertThat(printed).contains("%20", "guid=");
        address = "unix:abstract=" + folder + ";unix:path=" + folder + "/none;" + printed;
    }

    @AfterEach
    void stop() {
        processes.forEach(process -> process.destroyForcibly().onExit().join());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 65534, NAMELESS_UID})
    void theDoctorIsAdmittedWhateverItsUid(int uid) throws IOException {
        assertThat(startAs(uid, "doctor").onExit()).succeedsWithin(Client.PATIENCE);
        assertThat(Files.readString(folder.resolve("output")).replaceAll(" +", " "))
                .contains("ok bus", "FAULT bluetoothd It is not running");
    }

    @Test
    void theGatewayIsAdmitted() throws IOException {
        int port;
        try (var probe = new ServerSocket(0)) {
            port = probe.getLocalPort();
        }
        startAs(NAMELESS_UID, "--server.port=" + port, "--gattway.data-dir=" + folder.resolve("data"));
        var client = new Client(port);
        Awaitility.await()
                .atMost(Client.PATIENCE)
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(client.get("/adapters").text()).contains("bluetoothd is not running"));
    }

    private Process startAs(int uid, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                "unshare",
                "--user",
                "--map-user=" + uid,
                "--map-group=" + uid,
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                // The JVM's shared directory for these is per user name, which a namespace changes.
                "-XX:-UsePerfData",
                "-XX:TieredStopAtLevel=1",
                "-jar",
                "target/gattway.jar"));
        command.addAll(List.of(arguments));
        var builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("output").toFile());
        builder.environment().put("DBUS_SYSTEM_BUS_ADDRESS", address);
        builder.environment().put("LC_ALL", "C");
        Process process = builder.start();
        processes.add(process);
        return process;
    }
}
