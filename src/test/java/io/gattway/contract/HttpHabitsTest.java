package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** What any HTTP client may expect of a server. springdoc is off here, as on a small machine. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class HttpHabitsTest implements UsesGateway {

    private static final String LAMP = "/api/v1/devices/C0:FF:EE:00:00:03";

    private RunningGateway gateway;

    @BeforeAll
    void start() {
        gateway = new RunningGateway(
                "--spring.profiles.active=demo",
                "--springdoc.api-docs.enabled=false",
                "--gattway.allowed-origins=https://panel.example",
                "--gattway.tokens[0].scope=admin",
                "--gattway.tokens[0].secret=admin",
                "--gattway.tokens[1].scope=read",
                "--gattway.tokens[1].devices=C0:FF:EE:00:00:01",
                "--gattway.tokens[1].secret=limited");
    }

    @AfterAll
    void stop() {
        gateway.close();
    }

    @Override
    public Client client() {
        return gateway.client().withToken("admin");
    }

    @ParameterizedTest
    @CsvSource({
        "/api/v1, 200",
        "/devices, 200",
        "/devices?bogus=1, 400",
        "/devices/nonesuch, 404",
        "/nothing, 404",
        "/tickets, 405",
        "/ws, 400",
        "/events, 200",
        "/events?type=bogus, 400",
        "/advertisements, 200",
        "/advertisements?device=nonesuch, 404",
        LAMP + "/snapshot, 200",
        LAMP + "/characteristics/fff2/value, 200",
        LAMP + "/characteristics/fff9/value, 404",
        LAMP + "/characteristics/fff1/notifications, 200",
        LAMP + "/characteristics/fff2/notifications, 405",
        LAMP + "/characteristics/fff9/notifications, 404",
        "/api/v1/devices/C0:FF:EE:00:00:05/characteristics/2a19/notifications, 409",
        "/actuator/prometheus, 200",
        "/actuator/info, 200"
    })
    void headHasTheStatusOfGetForEachToken(String path, int status) {
        assertThat(client().status("HEAD", path)).isEqualTo(status);
        for (Client each : List.of(client(), gateway.client(), gateway.client().withToken("limited"))) {
            assertThat(each.status("HEAD", path)).isEqualTo(each.status("GET", path));
        }
    }

    @Test
    void headSendsNoBodyAndLeavesTheConnectionUsable() throws IOException {
        String headers = " HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer admin\r\n\r\n";
        String heads = Stream.of(
                        "/api/v1/events", "/api/v1/devices", "/api/v1/adapters", "/api/v1/devices/nonesuch", "/")
                .map(path -> "HEAD " + path + headers)
                .collect(Collectors.joining());

        String answers = client().raw(
                        heads + "GET /api/v1/adapters/sim0",
                        "Host: localhost",
                        "Authorization: Bearer admin",
                        "Connection: close");

        assertThat(answers.split("\r\n\r\n", -1))
                .extracting(part -> part.substring(0, 12))
                .containsExactly(
                        "HTTP/1.1 200",
                        "HTTP/1.1 200",
                        "HTTP/1.1 200",
                        "HTTP/1.1 404",
                        "HTTP/1.1 200",
                        "HTTP/1.1 200",
                        "{\"name\":\"sim");
        assertThat(answers).contains("text/event-stream");
    }

    @Test
    void headNeitherSubscribesNorScans() {
        String greenhouse = "/devices/C0:FF:EE:00:00:02";
        client().get(greenhouse + "/services").expect(200);
        eventually(() ->
                assertThat(client().get("/adapters/sim0").field("scanning")).isEqualTo("false"));

        assertThat(client().status("HEAD", greenhouse + "/characteristics/2a6e/notifications"))
                .isEqualTo(200);
        assertThat(client().status("HEAD", "/advertisements")).isEqualTo(200);

        // A subscription or a scan would linger.
        assertThat(client().get("/adapters/sim0").field("scanning")).isEqualTo("false");
        assertThat(client().read(greenhouse + "/characteristics/2a6e/descriptors/2902"))
                .isEqualTo("0000");
        eventually(() -> assertThat(client().metric("gattway_subscribers")).isZero());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "/api/v1 | GET, HEAD, OPTIONS",
                "/tickets | POST, OPTIONS",
                LAMP + " | GET, HEAD, PATCH, DELETE, OPTIONS",
                LAMP + "/characteristics/fff2/value/ | GET, HEAD, PUT, OPTIONS",
                "/asyncapi.yaml | GET,HEAD,OPTIONS"
            })
    void optionsListsTheMethods(String path, String allowed) {
        assertThat(client().send("OPTIONS", path, "").expect(204).header("Allow"))
                .isEqualTo(allowed);
    }

    @Test
    void anAllowedOriginMayUseHeadAndReadTheHint() {
        String origin = "https://panel.example";
        gateway.client()
                .send("OPTIONS", "/devices", new byte[0], "Origin", origin, "Access-Control-Request-Method", "HEAD")
                .expect(200);

        assertThat(client().get("/devices", "Origin", origin).header("Access-Control-Expose-Headers"))
                .contains("Gatt-Hint", "Allow");
    }

    @Test
    void aStepMayHaveTheNullsThatGeneratedClientsSend() {
        client().send("POST", LAMP + "/batch", "{'steps':[{'op':'delay','duration':'1ms','value':null}]}")
                .expect(200);
    }

    @Test
    void optionsNeedsATokenAndARoute() {
        gateway.client().send("OPTIONS", LAMP, "").expectProblem(401, "unauthenticated");
        client().send("OPTIONS", "/nothing", "").expectProblem(404, "not-found");
    }

    @Test
    void everyLinkOfTheIndexLeadsSomewhere() {
        JsonNode index = client().get("/api/v1/").expect(200).json();

        assertThat(index.get("version").asString()).matches("\\d+\\.\\d+\\.\\d+.*");
        assertThat(index.get("links").propertyNames())
                .contains("devices", "scan", "openapi", "asyncapi")
                .doesNotContain("swaggerUi");
        index.get("links")
                .forEachEntry((name, link) -> assertThat(
                                client().status("HEAD", link.asString().replace("5s", "1ms")))
                        .as(name)
                        .isEqualTo(name.equals("ws") ? 400 : 200));
    }

    @Test
    void springdocsSwitchTurnsOffItsDescriptionAndSwaggerUi() {
        Stream.of("/v3/api-docs", "/v3/api-docs.yaml", "/swagger-ui.html", "/swagger-ui/index.html")
                .forEach(path -> client().get(path).expectProblem(404, "not-found"));
    }

    @Test
    void theFlatListHasEveryCharacteristicInHandleOrder() {
        String hub = "/devices/C0:FF:EE:00:00:05";
        JsonNode flat = client().get(hub + "/characteristics").expect(200).json();

        assertThat(flat.valueStream()
                        .map(each -> each.get("path").asString().replaceAll(".*/services/|/characteristics", "")))
                .containsSubsequence(
                        "180f:0/2a19:0", "180f:1/2a19:0", "1815:0/2a56:0", "1815:0/2a56:1", "1815:0/2a5a:0");
        assertThat(flat.valueStream())
                .containsExactlyElementsOf(client().get(hub + "/services").json().findValues("characteristics").stream()
                        .flatMap(JsonNode::valueStream)
                        .toList());
    }

    @Test
    void aTrailingSlashChangesNothingButAnEmptySegmentIsRefused() {
        client().send("PUT", LAMP + "/characteristics/fff2/value/", "{'hex':'17'}")
                .expect(204);

        assertThat(client().get(LAMP + "/characteristics/fff2/value/").field("hex"))
                .isEqualTo("17");
        gateway.client().withToken("limited").get(LAMP + "/").expectProblem(403, "forbidden");
        assertThat(client().get("/devices/?scan=200ms&name=Heart%20strap").json())
                .hasSize(1);
        client().get(LAMP + "//").expectProblem(400, "invalid-request");
    }

    @Test
    void aListThatNoScanFeedsSaysHowToScan() {
        eventually(
                () -> assertThat(client().get("/devices").header("Gatt-Hint")).contains("scan=5s"));
        assertThat(client().get("/devices?scan=1ms").header("Gatt-Hint")).isNull();
    }

    @Test
    void aStreamWithADurationEndsWholeAndLetsGo() {
        String strap = "/devices/C0:FF:EE:00:00:01";

        assertThat(client().get(strap + "/characteristics/2a37/notifications?duration=500ms")
                        .expect(200)
                        .text())
                .contains("event: subscribed")
                .endsWith("\n\n");
        eventually(() -> assertThat(client().metric("gattway_subscribers")).isZero());
    }
}
