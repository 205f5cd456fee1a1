package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The gateway frames its own messages on WebSockets and plain HTTP/1.1, and may on no other kind of connection. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class StreamProtocolsTest {

    private static final String PULSE = "/api/v1/devices/C0:FF:EE:00:00:01/characteristics/2a37/notifications";

    private RunningGateway gateway;

    @BeforeAll
    void start() {
        gateway = new RunningGateway(
                "--spring.profiles.active=demo",
                "--server.http2.enabled=true",
                "--server.compression.enabled=true",
                "--server.compression.mime-types=text/event-stream",
                "--server.compression.min-response-size=0");
    }

    @AfterAll
    void stop() {
        gateway.close();
    }

    @Test
    void overHttp10() throws IOException {
        try (Socket socket = gateway.client().socket()) {
            socket.getOutputStream().write(("GET " + PULSE + " HTTP/1.0\r\nHost: localhost\r\n\r\n").getBytes(UTF_8));

            List<String> lines = linesUpToAValue(socket.getInputStream());

            assertIsAnEventStream(lines.subList(lines.indexOf(""), lines.size()));
        }
    }

    @Test
    void overHttp2() throws IOException {
        HttpResponse<InputStream> response = open(HttpClient.Version.HTTP_2, "identity");

        assertThat(response.version()).isEqualTo(HttpClient.Version.HTTP_2);
        assertIsAnEventStream(linesUpToAValue(response.body()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aWriteThatOffersHttp2IsCarriedOut(boolean chunked) throws IOException, InterruptedException {
        String brightness = "/api/v1/devices/C0:FF:EE:00:00:03/characteristics/fff2";
        String hex = chunked ? "21" : "22";
        var body = HttpRequest.BodyPublishers.ofString("{\"hex\":\"" + hex + "\"}");
        HttpRequest write = HttpRequest.newBuilder(
                        URI.create("http://127.0.0.1:" + gateway.client().port() + brightness + "/value"))
                .PUT(chunked ? HttpRequest.BodyPublishers.fromPublisher(body) : body)
                .build();
        HttpClient http = HttpClient.newHttpClient();

        assertThat(http.send(write, HttpResponse.BodyHandlers.discarding()).statusCode())
                .isEqualTo(204);
        HttpResponse<String> read =
                http.send(HttpRequest.newBuilder(write.uri()).build(), HttpResponse.BodyHandlers.ofString());
        assertThat(read.body()).contains("\"hex\":\"" + hex + "\"");
        assertThat(read.version()).isEqualTo(HttpClient.Version.HTTP_2);
        assertThat(http.send(write, HttpResponse.BodyHandlers.discarding()).statusCode())
                .isEqualTo(204);
    }

    @Test
    void compressed() throws IOException {
        assertIsAnEventStream(linesUpToAValue(
                new GZIPInputStream(open(HttpClient.Version.HTTP_1_1, "gzip").body()) {
                    // It claims to have more until its end, which would make a reader wait for a full buffer.
                    @Override
                    public int available() {
                        return 0;
                    }
                }));
    }

    @ParameterizedTest
    @CsvSource({"125, 817d", "126, 817e007e", "65535, 817effff", "65536, 817f0000000000010000"})
    void aWebSocketMessageHasTheShortestHeaderThatHoldsItsLength(int length, String header) throws IOException {
        String reply = "{\"jsonrpc\":\"2.0\",\"id\":\"%s\",\"result\":null}";
        String id = "x".repeat(length - reply.formatted("").length());
        try (Socket socket = gateway.client().socket()) {
            InputStream frames = upgrade(socket);

            socket.getOutputStream()
                    .write(clientFrame("{\"jsonrpc\":\"2.0\",\"id\":\"%s\",\"method\":\"ping\"}".formatted(id)));

            assertThat(frames.readNBytes(header.length() / 2))
                    .isEqualTo(HexFormat.of().parseHex(header));
            assertThat(frames.readNBytes(length)).asString(UTF_8).isEqualTo(reply.formatted(id));
        }
    }

    static InputStream upgrade(Socket socket) throws IOException {
        socket.getOutputStream()
                .write(String.join(
                                "\r\n",
                                "GET /api/v1/ws HTTP/1.1",
                                "Host: localhost",
                                "Connection: Upgrade",
                                "Upgrade: websocket",
                                "Accept-Encoding: gzip",
                                "Sec-WebSocket-Version: 13",
                                "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==",
                                "\r\n")
                        .getBytes(UTF_8));
        var input = new DataInputStream(socket.getInputStream());
        var head = new StringBuilder();
        while (head.indexOf("\r\n\r\n") < 0) {
            head.append((char) input.readByte());
        }
        assertThat(head).startsWith("HTTP/1.1 101");
        return input;
    }

    /** Its mask is zero. */
    static byte[] clientFrame(String text) {
        ByteBuffer frame = ByteBuffer.allocate(text.length() + (text.length() > 0xffff ? 14 : 8))
                .put((byte) 0x81);
        if (text.length() > 0xffff) {
            frame.put((byte) 0xff).putLong(text.length());
        } else {
            frame.put((byte) 0xfe).putShort((short) text.length());
        }
        return frame.putInt(0).put(text.getBytes(UTF_8)).array();
    }

    private HttpResponse<InputStream> open(HttpClient.Version version, String encoding) {
        HttpRequest request = HttpRequest.newBuilder(
                        URI.create("http://127.0.0.1:" + gateway.client().port() + PULSE))
                .version(version)
                .header("Accept-Encoding", encoding)
                .timeout(Client.PATIENCE)
                .build();
        return HttpClient.newHttpClient()
                .sendAsync(request, HttpResponse.BodyHandlers.ofInputStream())
                .join();
    }

    private static List<String> linesUpToAValue(InputStream body) throws IOException {
        try (var reader = new BufferedReader(new InputStreamReader(body, UTF_8))) {
            return reader.lines().takeWhile(line -> !line.contains("heartRate")).toList();
        }
    }

    private static void assertIsAnEventStream(List<String> lines) {
        assertThat(lines).endsWith("event: notification").allMatch(line -> line.matches("|:|(id|event|data): .+"));
    }
}
