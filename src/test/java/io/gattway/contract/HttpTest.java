package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.DeviceAddress;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What does not depend on the radio, tried on the demo. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class HttpTest implements UsesGateway {

    private static final String EMPTY_PING = "\211\0";

    private static final String LAMP = "/api/v1/devices/C0:FF:EE:00:00:03";
    private static final String BRIGHTNESS = LAMP + "/characteristics/fff2";

    private RunningGateway gateway;

    @BeforeAll
    void start() {
        gateway = new RunningGateway(
                "--spring.profiles.active=demo",
                "--gattway.streams.heartbeat=200ms",
                "--gattway.http.client-timeout=3s",
                "--gattway.http.max-body=2MB",
                "--gattway.http.body-memory=3MB",
                "--gattway.http.max-socket-subscriptions=2",
                "--gattway.queue.capacity=2");
    }

    @AfterAll
    void stop() {
        gateway.close();
    }

    @Override
    public Client client() {
        return gateway.client();
    }

    @Test
    void theDemoHasItsDevices() {
        eventually(() -> assertThat(client().get("/devices?scan=200ms")
                        .json()
                        .valueStream()
                        .map(device -> device.get("name").asString()))
                .containsExactly(
                        "Heart strap",
                        "Greenhouse",
                        "Lamp",
                        "Serial",
                        "Hub",
                        "Bedroom",
                        "Fridge",
                        "Front door",
                        "Zephyr sensor",
                        "Nordic tag"));
        assertThat(client().read("/devices/C0:FF:EE:00:00:05/characteristics/2a5a/descriptors/2904:1"))
                .endsWith("0200");
    }

    @Test
    void nothingInTheJarIsServedButThePages() {
        client().get("/dashboard/main.js").expect(200);
        client().get("/dashboard/made-up.js").expectProblem(404, "not-found");
        client().get("/swagger-ui/swagger-ui.js.map").expectProblem(404, "not-found");
        client().get("/dashboard/uplot.d.ts").expectProblem(404, "not-found");
        client().get("/webjars/uplot/1.6.30/dist/uPlot.min.css").expectProblem(404, "not-found");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "PUT | /value?mdoe=command | {'hex':'01'} | mdoe",
                "PUT | /value?mode=fast | {'hex':'01'} | request, command, reliable",
                "PUT | /value?mode=request&mode=command | {'hex':'01'} | mode takes one value",
                "PUT | /value?latest | {'hex':'01'} | latest",
                "PUT | /value?pace=1s | {'hex':'01'} | needs chunk",
                "PUT | /value?chunk=0 | {'hex':'01'} | chunk",
                "PUT | /value?mode=command&offset=1 | {'hex':'01'} | no offset",
                "PUT | /value | {'hex':'01','ofset':1} | ofset",
                "PUT | /value | {'hex':'01','text':'a'} | exactly one",
                "PUT | /value | {'hex':'01','hex':'02'} | Duplicate",
                "PUT | /value | {'hex':'01'}{'hex':'02'} | not valid JSON",
                "PUT | /value | {'hex':10} | hex must be a string",
                "PUT | /value | {'hex':'1'} | is not hex",
                "PUT | /value | {'base64':'*'} | Base64",
                "PUT | /value | {'text':'\\ud800'} | surrogate",
                "PUT | /value | [] | JSON object",
                "PUT | /value | \"\" | exactly one",
                "GET | /value?timeout=5 | \"\" | not a duration",
                "GET | /value?timeout=0 | \"\" | timeout must be",
                "GET | /value?offset=-1 | \"\" | offset",
                "GET | ;1/value | \"\" | ';'",
                "GET | :x/value | \"\" | fff2:x",
                "GET | /notifications?duration=2h | \"\" | duration may be 1h at most",
                "PUT | /value | 1 | Content-Type: application/octet-stream",
                "PUT | /value | on | Content-Type: application/octet-stream",
                "GET | /notifications?delimiter= | \"\" | delimiter",
                "POST | /exchange | {'hex':'01','until':{'length':1,'quiet':'1s'}} | exactly one"
            })
    void badInputNamesItsCauseAndWritesNothing(String method, String tail, String body, String cause) {
        String before = client().read(BRIGHTNESS);
        assertThat(client().send(method, BRIGHTNESS + tail, body)
                        .expectProblem(400, "invalid-request")
                        .field("detail"))
                .contains(cause);
        assertThat(client().read(BRIGHTNESS)).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "{'steps':[]} | at least one",
                "{'steps':[{'op':'delay','duration':'1s'},{'op':'jump'}]} | steps[1]: op",
                "{'steps':[{'op':'read'}]} | path is missing",
                "{'steps':[{'op':'read','path':'services/fff0'}]} | no value",
                "{'steps':[{'op':'read','path':'/api/v1/devices/C0:FF:EE:00:00:01/characteristics/fff2'}]} | another device"
            })
    void aBadBatchNamesItsCause(String body, String cause) {
        assertThat(client().send("POST", LAMP + "/batch", body)
                        .expectProblem(400, "invalid-request")
                        .field("detail"))
                .contains(cause);
    }

    @Test
    void wrongRoutesMethodsAndHeadersAreProblemsToo() {
        client().get("/api/v1/nothing").expectProblem(404, "not-found");
        client().get("/devices/AA:BB").expectProblem(400, "invalid-request");
        client().get("/ws").expectProblem(400, "invalid-request");
        client().get(BRIGHTNESS + "/value", "Accept", "nonsense").expectProblem(400, "invalid-request");
        client().send("PUT", BRIGHTNESS + "/value", new byte[1], "Content-Type", "nonsense")
                .expectProblem(400, "invalid-request");
        assertThat(client().send("POST", BRIGHTNESS + "/value", "")
                        .expectProblem(405, "method-not-allowed")
                        .http()
                        .headers()
                        .firstValue("Allow"))
                .contains("GET, HEAD, PUT, OPTIONS");
    }

    @Test
    void bareBracesAndStrayPercentSignsReachTheRoute() throws IOException {
        assertThat(raw("GET " + LAMP + "/characteristics/{fff2}/value"))
                .contains("200 OK", "/services/fff0:0/characteristics/fff2:0");
        assertThat(raw("GET " + LAMP + "/characteristics/ff%zz/value"))
                .contains("400 Bad Request", "'ff%zz' is not a UUID");
    }

    @Test
    void bodiesAreBoundedOneByOneAndTogether() {
        String serial =
                "/devices/C0:FF:EE:00:00:04/characteristics/6e400002-b5a3-f393-e0a9-e50e24dcca9e/value?chunk=auto";
        client().send("PUT", serial, "x".repeat((2 << 20) + 1)).expectProblem(413, "value-too-long");

        String large = "{'hex':'" + "00".repeat(1_000_000) + "'}";
        try (Inbox progress = client().sse("/events?type=progress")) {
            CompletableFuture<Client.Answer> first = client().sendAsync("PUT", serial + "&pace=1s&timeout=3s", large);
            progress.next("progress");
            assertThat(client().send("PUT", serial, large)
                            .expectProblem(429, "limit-reached")
                            .http()
                            .headers()
                            .firstValue("Retry-After"))
                    .isPresent();
            assertThat(first.join()
                            .expectProblem(504, "timeout")
                            .json()
                            .get("bytesSent")
                            .asInt())
                    .isPositive();
        }
        eventually(() -> client().send("PUT", serial + "&timeout=1ms", large).expectProblem(504, "timeout"));
    }

    @Test
    void aLargeRpcMessageIsTakenButOnesThatNeverFinishShareTheSameMemory() {
        try (Inbox socket = client().webSocket("/ws")) {
            for (int i = 0; i < 3; i++) {
                int id = socket.request(
                        "write", "{'path':'%s','hex':'%s'}".formatted(BRIGHTNESS, "00".repeat(1_000_000)));
                assertThat(socket.replyTo(id).at("/error/data/code").asString()).isEqualTo("value-too-long");
            }
        }
        try (Inbox first = client().webSocket("/ws");
                Inbox second = client().webSocket("/ws")) {
            CompletableFuture<?> either =
                    CompletableFuture.anyOf(first.whenClosedWith(1009), second.whenClosedWith(1009));
            List.of(first, second).forEach(socket -> socket.sendUnfinished(" ".repeat(2_000_000)));
            assertThat(either).succeedsWithin(Client.PATIENCE);
        }
        eventually(() -> client().send("PUT", BRIGHTNESS + "/value", "{'hex':'" + "00".repeat(1_000_000) + "'}")
                .expect(413));
    }

    @Test
    void aClientThatHangsUpLeavesTheQueue() throws IOException {
        String hub = "/api/v1/devices/C0:FF:EE:00:00:05";
        client().get(hub + "/services").expect(200);
        try (Inbox socket = client().webSocket("/ws")) {
            socket.request(
                    "batch", "{'path':'%s','timeout':'4s','steps':[{'op':'delay','duration':'1h'}]}".formatted(hub));
            socket.request("read", "{'path':'%s/characteristics/2a5a','timeout':'1h'}".formatted(hub));
            eventually(() -> assertThat(client().metric("gattway_queue_depth")).isOne());
            try (Socket leaving = client().socket()) {
                leaving.getOutputStream()
                        .write(("PUT " + hub
                                        + "/characteristics/2a56:0/value HTTP/1.1\r\nHost: localhost\r\nContent-Length: 12\r\n\r\n{\"hex\":\"ee\"}")
                                .getBytes(UTF_8));
                eventually(
                        () -> assertThat(client().metric("gattway_queue_depth")).isEqualTo(2));
                client().get(hub + "/characteristics/2a5a/value").expectProblem(429, "queue-full");
            }
        }
        eventually(
                () -> assertThat(client().read(hub + "/characteristics/2a56:0")).isEqualTo("00"));
    }

    @Test
    void subscriptionsOnOneSocketAreBounded() {
        try (Inbox socket = client().webSocket("/ws")) {
            List<Integer> ids = IntStream.range(0, 3)
                    .mapToObj(i -> socket.request("subscribe", "{'path':'/api/v1/events'}"))
                    .toList();
            assertThat(ids)
                    .extracting(id -> socket.replyTo(id).at("/error/data/code").asString(""))
                    .containsExactly("", "", "limit-reached");
        }
    }

    @Test
    void anIdleStreamHasHeartbeatsAndAWebSocketThatIgnoresThemIsClosed() throws IOException {
        try (Socket sse = client().socket()) {
            sse.getOutputStream()
                    .write("GET /api/v1/events?type=gap HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(UTF_8));
            assertThat(new BufferedReader(new InputStreamReader(sse.getInputStream(), UTF_8))
                            .lines()
                            .filter(":"::equals)
                            .limit(3))
                    .hasSize(3);
        }
        assertThat(client().raw(
                                "GET /api/v1/events?type=gap",
                                "Host: localhost",
                                "Connection: Upgrade",
                                "Upgrade: websocket",
                                "Sec-WebSocket-Version: 13",
                                "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA=="))
                .contains("101 Switching", EMPTY_PING, "No answer to pings");
        eventually(() -> assertThat(client().metric("gattway_subscribers")).isZero());
    }

    @Test
    void randomAddressesAddNoMetricSeries() {
        Runnable askForOne = () -> client().get("/devices/%s/characteristics/2a00/value?timeout=1ms"
                        .formatted(new DeviceAddress(new Random().nextLong(1L << 40))))
                .expect(404);
        askForOne.run();
        client().get("/actuator/prometheus");
        long series = series();
        IntStream.range(0, 200).forEach(i -> askForOne.run());
        assertThat(series()).isLessThanOrEqualTo(series + 10);
    }

    private long series() {
        return client().get("/actuator/prometheus")
                .text()
                .lines()
                .filter(line -> line.matches("(gattway|http)_.*"))
                .count();
    }

    private String raw(String request) throws IOException {
        return client().raw(request, "Host: localhost", "Connection: close");
    }
}
