package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.memory.Claim;
import io.gattway.memory.MemoryBudget;
import io.gattway.memory.Pool;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Clients that ask for more than a small budget holds. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class MemoryBudgetTest implements UsesGateway {

    private static final String LAMP = "/api/v1/devices/C0:FF:EE:00:00:03";
    private static final String BRIGHTNESS = LAMP + "/characteristics/fff2";
    private static final String ABSENT = "{'path':'/api/v1/devices/AA:00:00:00:00:99','timeout':'1h'}";

    private final List<Inbox> open = new ArrayList<>();
    private RunningGateway gateway;
    private Pool pool;

    @BeforeAll
    void start() {
        gateway = new RunningGateway("--spring.profiles.active=demo", "--gattway.memory.calls=1600KB");
        pool = gateway.bean(MemoryBudget.class).calls();
    }

    @AfterEach
    void allIsGivenBack() {
        open.forEach(Inbox::close);
        open.clear();
        eventually(() -> assertThat(pool.used()).isZero());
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
    void callsOverManySocketsAreRefusedWhileOrdinaryOnesGoOn() {
        List<Inbox> sockets =
                Stream.generate(() -> client().webSocket("/ws")).limit(4).toList();
        open.addAll(sockets);
        for (Inbox socket : sockets) {
            IntStream.range(0, 200).forEach(call -> socket.request("connect", ABSENT));
            // Only refusals are answered. The last call may fit again, once those before it have been sent.
            assertThat(socket.message().at("/error/data/detail").asString()).contains("gattway.memory.calls");
            assertThat(socket.call("ping", "{}").isNull()).isTrue();
        }
        client().write(BRIGHTNESS, "21");
        assertThat(client().read(BRIGHTNESS)).isEqualTo("21");
        client().get("/actuator/health").expect(200);
        assertThat(client().metric("gattway_memory_refusals_total")).isPositive();
        client().send("PUT", BRIGHTNESS + "/value", "{'hex':'22'}" + " ".repeat(30_000))
                .expectProblem(429, "limit-reached");
        assertThat(client().read(BRIGHTNESS)).isEqualTo("21");
    }

    @Test
    void aLargeAnswerIsRefusedBeforeItBegins() {
        client().get("/swagger-ui/swagger-ui-bundle.js").expectProblem(429, "limit-reached");
        assertThat(client().get("/swagger-ui/swagger-ui.css").expect(200).text())
                .contains(".swagger-ui");
    }

    @Test
    void aMessageWithNoRoomToBeParsedIsRefusedByItsIds() {
        String request = "{'params':{'text':'%s'},'jsonrpc':'2.0','method':'write','id':%d}";
        try (Inbox socket = client().webSocket("/ws")) {
            socket.send(request.formatted("x".repeat(300_000), 7));
            assertThat(socket.replyTo(7).at("/error/data/code").asString()).isEqualTo("limit-reached");
            socket.send("[" + request.formatted("x".repeat(300_000), 8) + "," + request.formatted("", 9) + "]");
            assertThat(socket.message().findValuesAsString("id")).containsExactly("8", "9");
        }
    }

    @Test
    void aClientThatReadsLateIsNotReadAndThenGetsAnAnswerToEachCall() throws Exception {
        int count = 400;
        byte[] ping = StreamProtocolsTest.clientFrame(
                "{\"jsonrpc\":\"2.0\",\"id\":\"%s\",\"method\":\"ping\"}".formatted("x".repeat(30_000)));
        try (Socket socket = client().socket()) {
            var replies = new DataInputStream(StreamProtocolsTest.upgrade(socket));
            var sending = new FutureTask<Void>(() -> {
                for (int i = 0; i < count; i++) {
                    socket.getOutputStream().write(ping);
                }
                return null;
            });
            new Thread(sending).start();
            eventually(() -> assertThat(pool.used()).isGreaterThan(900_000));
            for (int i = 0; i < count; i++) {
                assertThat(pool.used()).isLessThan(pool.limit());
                assertThat(replies.readUnsignedShort()).isEqualTo(0x817e);
                assertThat(replies.readNBytes(replies.readUnsignedShort()))
                        .asString(UTF_8)
                        .containsAnyOf("\"result\":null", "limit-reached");
            }
            assertThat(sending).succeedsWithin(Client.PATIENCE);
        }
    }

    @Test
    void headersThatNeverEndGetA429() throws IOException {
        Claim others = pool.newClaim();
        others.add(1_100_000);
        try (Socket socket = client().socket()) {
            socket.getOutputStream()
                    .write(("GET /api/v1/adapters HTTP/1.1\r\n" + "a:\r\n".repeat(1000)).getBytes(UTF_8));
            assertThat(socket.getInputStream().readAllBytes())
                    .asString(UTF_8)
                    .startsWith("HTTP/1.1 429")
                    .contains("limit-reached");
        } finally {
            others.release();
        }
    }

    @Test
    void listsArriveWholeAndInOrderOnAConnectionThatPipelines() throws IOException {
        eventually(() -> assertThat(client().get("/devices?scan=200ms").text()).contains("Lamp"));
        String list = "GET /api/v1/devices?name=nonesuch HTTP/1.1\r\nHost: localhost\r\n\r\n";
        try (Socket socket = client().socket()) {
            socket.getOutputStream().write((list + list.replace("nonesuch", "lamp") + list).getBytes(UTF_8));
            var answers = new Scanner(socket.getInputStream(), UTF_8);
            assertThat(Stream.generate(() -> answers.findWithinHorizon("(?s)HTTP/1.1 200 .*?]\r\n0\r\n\r\n", 0))
                            .limit(3)
                            .map(answer -> answer.contains("Lamp")))
                    .containsExactly(false, true, false);
        }
        assertThat(client().raw("GET /api/v1/peripherals HTTP/1.0\r\nHost: localhost\r\nX:"))
                .endsWith("\r\n\r\n[]");
    }

    @Test
    void aDeepPipelineIsAnsweredWholeAndInOrder() throws IOException {
        String put = "PUT " + BRIGHTNESS + "/value HTTP/1.1\r\nHost: localhost\r\n";
        String requests = IntStream.range(0, 150)
                .mapToObj(value -> "{\"hex\":\"%02x\"}".formatted(value))
                .map(body -> put
                        + (body.hashCode() % 2 == 0
                                ? "Content-Length: 12\r\n\r\n" + body
                                : "Transfer-Encoding: chunked\r\n\r\nc\r\n" + body + "\r\n0\r\n\r\n"))
                .collect(Collectors.joining());
        String answers =
                client().raw(requests + "GET " + BRIGHTNESS + "/value", "Host: localhost", "Connection: close");
        assertThat(answers.split("HTTP/1.1 204", -1)).hasSize(151);
        assertThat(answers).contains("\"hex\":\"95\"");
    }

    @Test
    void requestsThatDoNotFitBehindAnotherAreNotRunAndGetOne429() throws IOException {
        client().write(BRIGHTNESS, "31");
        String slow = "GET /api/v1/devices?scan=1s HTTP/1.1\r\nHost: localhost\r\n\r\n";
        String put = "PUT " + BRIGHTNESS
                + "/value HTTP/1.1\r\nHost: localhost\r\nContent-Length: 12\r\n\r\n{\"hex\":\"32\"}";
        assertThat(client().raw(slow + put.repeat(12_000) + "GET /"))
                .startsWith("HTTP/1.1 200")
                .containsOnlyOnce("HTTP/1.1 429")
                .doesNotContain("HTTP/1.1 204");
        assertThat(client().read(BRIGHTNESS)).isEqualTo("31");
    }

    @Test
    void theFramingOfABodysChunksDoesNotCount() throws IOException {
        String chunks = ("{\"hex\":\"33\"}" + " ".repeat(20_000)).replaceAll("(?s).", "1\r\n$0\r\n");
        assertThat(client().raw(
                                "PUT " + BRIGHTNESS + "/value",
                                "Host: localhost",
                                "Connection: close",
                                "Transfer-Encoding: chunked",
                                "",
                                chunks + "0"))
                .startsWith("HTTP/1.1 204");
    }

    @Test
    void socketsThatCloseWhileTheirMessagesAreParsedLeaveNothingClaimed() throws IOException {
        String read = "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"read\",\"params\":{\"path\":\"" + BRIGHTNESS + "\"}}";
        byte[] array = StreamProtocolsTest.clientFrame("[" + (read + ",").repeat(99) + read + "]");
        for (int client = 0; client < 50; client++) {
            try (Socket socket = client().socket()) {
                StreamProtocolsTest.upgrade(socket);
                socket.getOutputStream().write(array);
            }
            eventually(() -> assertThat(pool.used()).isZero());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "GET | /characteristics/fff2/value?maxAge=8761h | \"\" | maxAge may be 8760h",
                "GET | /characteristics/fff2/value?timeout=999999999h | \"\" | timeout may be 1h",
                "PUT | /characteristics/fff2/value?chunk=1&pace=61m | {'hex':'01'} | pace may be 1h",
                "POST | /characteristics/fff2/exchange | {'hex':'01','until':{'quiet':'999999999h'}} | quiet may be 1h",
                "POST | /batch | {'steps':[{'op':'delay','duration':'999999999h'}]} | duration may be 1h",
                "PATCH | \"\" | {'watch':[{'path':'characteristics/fff2','every':'999999999h'}]} | every may be 8760h"
            })
    void aDurationOutsideItsRangeIsNamed(String method, String tail, String body, String cause) {
        assertThat(client().send(method, LAMP + tail, body)
                        .expectProblem(400, "invalid-request")
                        .field("detail"))
                .contains(cause);
    }

    @Test
    void listsAndTextsHaveRangesToo() {
        Map<String, String> causes = Map.of(
                "'path':'/api/v1/events','peripheral':'" + "a,".repeat(256) + "a'", "peripheral may have 256 items",
                "'path':'/api/v1/events','type':[" + "'gap,gap',".repeat(128) + "'gap']", "type may have 256 items",
                "'path':'/api/v1/advertisements','name':'" + "a".repeat(1025) + "'",
                        "name: It may have 1024 characters");
        try (Inbox socket = client().webSocket("/ws")) {
            causes.forEach((params, cause) -> assertThat(socket.replyTo(socket.request("subscribe", "{" + params + "}"))
                            .at("/error/message")
                            .asString())
                    .contains(cause));
            socket.call("subscribe", "{'path':'/api/v1/events','peripheral':'" + "a,".repeat(255) + "a'}");
        }
        assertThat(client().send("PATCH", LAMP, "{'" + "a".repeat(257) + "':1}")
                        .expect(400)
                        .field("detail"))
                .contains("256 bytes in a name");
    }
}
