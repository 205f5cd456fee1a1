package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Event streams have a fast path for plain HTTP/1.1, which no other kind of connection may take. */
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
