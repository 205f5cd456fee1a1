package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Other websites, DNS rebinding and reverse proxies, against a gateway with no tokens. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BrowserTest {

    private static final String FRIEND = "https://dashboard.example";
    private static final String BRIGHTNESS = "/api/v1/devices/C0:FF:EE:00:00:03/characteristics/fff2/value";
    private static final String CLOSE = "Connection: close";

    private RunningGateway gateway;
    private Client client;

    @BeforeAll
    void start() {
        gateway = new RunningGateway(
                "--spring.profiles.active=demo",
                "--gattway.allowed-origins=" + FRIEND,
                "--gattway.allowed-hosts=proxy.example",
                "--server.request.header.forwarded.strategy=framework",
                "--server.request.header.forwarded.use-prefix=true");
        client = gateway.client();
    }

    @AfterAll
    void stop() {
        gateway.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "https://evil.example",
                "null",
                "http://127.0.0.1:1",
                FRIEND + ".evil.example",
                "http://dashboard.example"
            })
    void anotherOriginIsRefusedOnRequestsPreflightsAndUpgrades(String origin) throws IOException {
        client.send("PUT", BRIGHTNESS, "{\"hex\":\"ee\"}".getBytes(UTF_8), "Origin", origin)
                .expectProblem(403, "forbidden");
        assertThat(client.status("OPTIONS", BRIGHTNESS, "Origin", origin, "Access-Control-Request-Method", "PUT"))
                .isEqualTo(403);
        assertThat(client.raw(
                        "GET /api/v1/ws",
                        "Host: localhost",
                        "Origin: " + origin,
                        "Connection: Upgrade, close",
                        "Upgrade: websocket",
                        "Sec-WebSocket-Version: 13",
                        "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA=="))
                .startsWith("HTTP/1.1 403");
        assertThat(client.get(BRIGHTNESS).field("hex")).isEqualTo("80");
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "file://"})
    void aPageThatIsAFileIsToldToServeItself(String origin) {
        assertThat(client.get(BRIGHTNESS, "Origin", origin).expect(403).field("detail"))
                .contains("cannot be allowed", "add http://localhost:8000 to gattway.allowed-origins");
    }

    @Test
    void anImageOrLinkOnAnotherSiteReachesOnlyTheDescription() {
        client.get(BRIGHTNESS, "Sec-Fetch-Site", "cross-site").expectProblem(403, "forbidden");
        client.get(BRIGHTNESS, "Sec-Fetch-Site", "same-site").expectProblem(403, "forbidden");
        client.get(BRIGHTNESS, "Sec-Fetch-Site", "none").expect(200);
        client.get("/swagger-ui/index.html", "Sec-Fetch-Site", "cross-site").expect(200);
    }

    @Test
    void anotherOriginGetsADocumentButNoLeaveToReadIt() throws IOException {
        assertThat(corsOf(client.get("/dashboard/main.js", "Origin", "https://evil.example")
                        .expect(200)))
                .isEmpty();
        assertThat(client.raw("GET /bluetooth/gatt/server.js", "Host: localhost", "Origin: https://a.example", CLOSE))
                .startsWith("HTTP/1.1 200");
        client.send("POST", "/dashboard/main.js", new byte[0], "Origin", "https://evil.example")
                .expect(403);
        client.get("/actuator/prometheus", "Origin", "https://evil.example").expect(403);
    }

    @ParameterizedTest
    @CsvSource({"/api/v1/ws, Connection: close", "/api/v1/ws, Upgrade: websocket", "/api/v1/events, Connection: upgrade"
    })
    void aHandshakeThatAProxyHasStrippedIsToldWhatIsMissing(String path, String left) throws IOException {
        assertThat(client.raw(
                        "GET " + path, "Host: localhost", "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==", left, CLOSE))
                .contains("400 Bad Request", "must pass on the headers Host (with its port), Upgrade and Connection");
    }

    @Test
    void aRefusalQuotesTheClientsTextInShort() throws IOException {
        assertThat(client.raw("GET /api/v1/ws", "Host: localhost:81", "Origin: http://a\tb" + "c".repeat(500), CLOSE))
                .containsPattern("Pages of 'http://a\\?bc{70}\\.\\.\\.' may not call the gateway at 'localhost:81'");
    }

    @Test
    void ourOwnAndAllowedPagesAreServedAndOnlyTheLatterGetCors() {
        assertThat(corsOf(client.get(BRIGHTNESS, "Origin", "http://127.0.0.1:" + client.port())
                        .expect(200)))
                .isEmpty();
        assertThat(corsOf(client.get(BRIGHTNESS, "Origin", FRIEND, "Sec-Fetch-Site", "cross-site")
                        .expect(200)))
                .contains(FRIEND);
        assertThat(corsOf(client.get(BRIGHTNESS + "?typo", "Origin", FRIEND).expect(400)))
                .contains(FRIEND);
        assertThat(corsOf(client.send(
                                "OPTIONS",
                                BRIGHTNESS,
                                new byte[0],
                                "Origin",
                                FRIEND,
                                "Access-Control-Request-Method",
                                "PUT",
                                "Access-Control-Request-Headers",
                                "authorization")
                        .expect(200)))
                .contains(FRIEND);
    }

    @Test
    void aNameThatAnAttackerCouldPointAtUsIsRefused() throws IOException {
        for (String host : List.of("localhost:8080", "192.168.1.5", "[::1]:8080", "PROXY.example")) {
            assertThat(client.raw("GET /api/v1/adapters", "Host: " + host, CLOSE))
                    .as(host)
                    .startsWith("HTTP/1.1 200");
        }
        for (String host : List.of("evil.example:8080", "localhost.evil.example", "127.0.0.1.evil.example")) {
            assertThat(client.raw("GET /api/v1/adapters", "Host: " + host, "X-Forwarded-Host: localhost", CLOSE))
                    .as(host)
                    .contains("403 Forbidden", "gattway.allowed-hosts");
        }
    }

    @Test
    void itWorksBehindAProxyThatStripsAPrefix() {
        String[] proxy = {
            "X-Forwarded-Host",
            "proxy.example",
            "X-Forwarded-Proto",
            "https",
            "X-Forwarded-Prefix",
            "/ble",
            "Origin",
            "https://proxy.example"
        };

        assertThat(client.get(BRIGHTNESS, proxy).expect(200).field("path")).startsWith("/api/v1/");
        assertThat(client.get("/swagger-ui.html", proxy).http().headers().firstValue("Location"))
                .contains("/ble/swagger-ui/index.html");
    }

    @Test
    void aPathThatCouldSlipPastARuleIsAProblem() throws IOException {
        assertThat(client.raw("GET /actuator/health/../prometheus", "Host: localhost", CLOSE))
                .contains("400 Bad Request", "invalid-request");
    }

    private static Optional<String> corsOf(Client.Answer answer) {
        return answer.http().headers().firstValue("Access-Control-Allow-Origin");
    }
}
