package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

/** The alert rules, the dashboard and the manual name only metrics that a running gateway has. */
class MonitoringTest {

    private static final Pattern METRIC = Pattern.compile("\\b(?:gattway|jvm|process)_[a-z_]+");

    @Test
    void everyMetricThatIsUsedExistsAndEveryOneIsDocumented() throws IOException {
        String scrape;
        try (var silentServer = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                var gateway = new RunningGateway(
                        "--spring.profiles.active=demo",
                        "--gattway.readings.devices=C0:FF:EE:00:00:06",
                        "--gattway.fleet.url=nats://127.0.0.1:" + silentServer.getLocalPort(),
                        "--gattway.mqtt.url=mqtt://127.0.0.1:" + silentServer.getLocalPort())) {
            Awaitility.await()
                    .until(() ->
                            gateway.client().get("/devices?scan=200ms").text().contains("Bedroom"));
            gateway.client().read("/devices/C0:FF:EE:00:00:03/characteristics/fff2");
            gateway.client()
                    .send("DELETE", "/devices/C0:FF:EE:00:00:03/connection", "")
                    .expect(200);
            Awaitility.await().until(() -> gateway.client().metric("gattway_loop_lag_seconds_count") > 1);
            scrape = gateway.client().get("/actuator/prometheus").text();
        }
        // CI hands it to promtool.
        Files.writeString(Path.of("target/scrape.txt"), scrape);

        assertThat(scrape)
                .contains(
                        "gattway_loop_lag_seconds_bucket{le=\"0.05\"}",
                        "gattway_log_lines_dropped_total{kind=\"audit\"}");
        for (String file : List.of("deploy/prometheus/alerts.yaml", "deploy/grafana/gattway.json")) {
            assertThat(metricsIn(Files.readString(Path.of(file))))
                    .as(file)
                    .isNotEmpty()
                    .isSubsetOf(metricsIn(scrape));
        }
        assertThat(metricsIn(scrape).stream()
                        .filter(name -> name.startsWith("gattway_"))
                        .map(name -> name.replaceFirst("_(bucket|count|sum|max)$", ""))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(metricsIn(Files.readString(Path.of("docs/monitoring.md"))));
    }

    private static Set<String> metricsIn(String text) {
        return METRIC.matcher(text).results().map(match -> match.group()).collect(Collectors.toSet());
    }
}
