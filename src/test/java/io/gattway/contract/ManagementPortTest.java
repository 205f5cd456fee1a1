package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.ConnectException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.springframework.core.env.Environment;

/** The actuator on a port of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ManagementPortTest implements UsesGateway {

    private static final String BEDROOM = "C0:FF:EE:00:00:06";
    private static final String FRIDGE = "C0:FF:EE:00:00:07";
    private static final String SCRAPE = "/actuator/prometheus";

    private RunningGateway gateway;
    private Client management;

    @BeforeAll
    void start() {
        gateway = new RunningGateway(
                "--spring.profiles.active=demo",
                "--management.server.port=0",
                "--gattway.scan.continuous=true",
                "--gattway.readings.devices=" + BEDROOM + "," + FRIDGE,
                "--gattway.tokens[0].scope=admin",
                "--gattway.tokens[0].secret=" + secretOf("admin"),
                "--gattway.tokens[1].scope=read",
                "--gattway.tokens[1].secret=" + secretOf("read"),
                "--gattway.tokens[2].scope=metrics",
                "--gattway.tokens[2].secret=" + secretOf("metrics"),
                "--gattway.tokens[3].scope=metrics",
                "--gattway.tokens[3].secret=" + secretOf("limited"),
                "--gattway.tokens[3].devices=" + BEDROOM);
        management =
                new Client(gateway.bean(Environment.class).getRequiredProperty("local.management.port", int.class));
    }

    @AfterAll
    void stop() {
        gateway.close();
    }

    @Override
    public Client client() {
        return gateway.client().withToken(secretOf("admin"));
    }

    @Test
    void healthIsOpenButItsDetailsAreNot() {
        assertThat(management.get("/actuator/health").expect(200).text()).doesNotContain("sim0");
        assertThat(as("read").get("/actuator/health").expect(200).text()).contains("sim0");
    }

    @Test
    void infoGivesTheVersionOfTheBuild() throws IOException {
        management.get("/actuator/info").expectProblem(401, "unauthenticated");
        String version = as("admin")
                .get("/actuator/info")
                .expect(200)
                .json()
                .at("/build/version")
                .asString();
        assertThat(Files.readString(Path.of("pom.xml")))
                .containsIgnoringWhitespaces("<artifactId>gattway</artifactId><version>" + version + "</version>");
    }

    @Test
    void aScrapeNeedsItsScopeAndShowsOnlyTheTokensDevices() {
        management.get(SCRAPE).expectProblem(401, "unauthenticated");
        as("wrong").get(SCRAPE).expectProblem(401, "unauthenticated");
        as("read").get(SCRAPE).expectProblem(403, "forbidden");
        eventually(() -> assertThat(as("metrics").get(SCRAPE).text()).contains(BEDROOM, FRIDGE));
        assertThat(as("limited").get(SCRAPE).text()).contains(BEDROOM).doesNotContain(FRIDGE);
    }

    @Test
    void otherSitesAreRefused() {
        management.get("/actuator/health", "Origin", "https://evil.example").expectProblem(403, "forbidden");
    }

    @Test
    void eachPortHasOnlyItsOwnPaths() throws IOException {
        String[] headers = {"Host: localhost", "Authorization: Bearer " + secretOf("admin"), "Connection: close"};
        for (String path : List.of("/", "/dashboard/main.js", "/v3/api-docs", "/api/v1/adapters")) {
            assertThat(client().raw("GET " + path, headers)).as(path).startsWith("HTTP/1.1 200");
            assertThat(management.raw("GET " + path, headers))
                    .as(path)
                    .startsWith("HTTP/1.1 404")
                    .contains("This is the management port");
        }
        client().get(SCRAPE).expect(404);
    }

    /** Linux has all of 127.0.0.0/8, so a port on every address would answer there. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void itListensOnlyWhereTheApiDoes() {
        assertThatThrownBy(() -> new Socket("127.0.0.2", management.port()).close())
                .isInstanceOf(ConnectException.class);
    }

    private Client as(String name) {
        return management.withToken(secretOf(name));
    }

    private static String secretOf(String name) {
        return name + "-0123456789abcdef";
    }
}
