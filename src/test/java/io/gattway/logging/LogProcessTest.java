package io.gattway.logging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMinutes;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.Gattway;
import io.gattway.contract.Client;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a process of its own can show: a real pipe, and the JVM's exit. */
class LogProcessTest {

    private static final Pattern PORT = Pattern.compile("started on port (\\d+)");

    @TempDir
    Path folder;

    private Process gateway;

    @AfterEach
    void stop() throws InterruptedException {
        gateway.destroyForcibly().waitFor();
    }

    @Test
    void aFailedStartPrintsItsCauseAlsoAsStructuredLogging() throws IOException, InterruptedException {
        start("--logging.structured.format.console=ecs", "--gattway.queue.capacity=0");
        assertThat(new String(gateway.getInputStream().readAllBytes(), UTF_8).lines())
                .anyMatch(line -> line.startsWith("{") && line.contains("gattway.queue.capacity must be from"));
        assertThat(gateway.waitFor()).isEqualTo(1);
    }

    @Test
    void aStalledStdoutHoldsUpNeitherCallsNorTheFileNorTheStop() throws IOException, InterruptedException {
        Path file = folder.resolve("gattway.log");
        // A few such lines fill the pipe, which nobody reads.
        start("--logging.file.name=" + file, "--logging.pattern.console=%-20000msg%n");
        Awaitility.await()
                .atMost(ofMinutes(1))
                .ignoreExceptions()
                .until(() -> Files.readString(file).contains("Started Gattway"));
        var client = new Client(Integer.parseInt(PORT.matcher(Files.readString(file))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1)));

        for (int i = 0; i < 100; i++) {
            client.write("/devices/C0:FF:EE:00:00:03/characteristics/fff2", "01");
        }
        client.get("/actuator/health").expect(200);
        // Unlike the process's own destroy, this leaves the pipe open.
        gateway.toHandle().destroy();

        assertThat(gateway.waitFor(1, MINUTES)).isTrue();
        assertThat(Files.readAllLines(file))
                .filteredOn(line -> line.contains("action=write"))
                .hasSize(100);
        assertThat(file).content().contains("Graceful shutdown complete");
    }

    private void start(String... settings) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                // The tests' own Logback configuration would replace Spring Boot's appenders.
                System.getProperty("java.class.path").replace("test-classes", "classes"),
                Gattway.class.getName(),
                "--spring.profiles.active=demo",
                "--server.port=0",
                "--gattway.data-dir=" + folder.resolve("data")));
        command.addAll(List.of(settings));
        gateway = new ProcessBuilder(command).redirectErrorStream(true).start();
    }
}
