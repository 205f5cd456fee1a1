package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** An HTTP client of a gateway on this machine. Paths are under /api/v1 unless they start with another root. */
public final class Client {

    static final Duration PATIENCE = ofSeconds(60);

    /** A response. Its JSON is missing where it has none. */
    public record Answer(HttpResponse<byte[]> http, JsonNode json) {

        public int status() {
            return http.statusCode();
        }

        public String text() {
            return new String(http.body(), UTF_8);
        }

        public Answer expect(int status) {
            assertThat(status()).as(text()).isEqualTo(status);
            return this;
        }

        public String header(String name) {
            return http.headers().firstValue(name).orElse(null);
        }

        public String field(String name) {
            return json.required(name).asString();
        }

        public Answer expectProblem(int status, String code) {
            assertThat(expect(status).field("code")).as(text()).isEqualTo(code);
            assertThat(http.headers().firstValue("Content-Type")).contains("application/problem+json");
            return this;
        }
    }

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final int port;
    private final String token;

    public Client(int port) {
        this(port, null);
    }

    private Client(int port, String token) {
        this.token = token;
        this.port = port;
    }

    public Client withToken(String secret) {
        return new Client(port, secret);
    }

    public int port() {
        return port;
    }

    public Answer get(String path, String... headers) {
        return send("GET", path, new byte[0], headers);
    }

    /** Sends the body as curl -d does. */
    public Answer send(String method, String path, String json) {
        return sendAsync(method, path, json).join();
    }

    public CompletableFuture<Answer> sendAsync(String method, String path, String json) {
        return sendAsync(
                method,
                path,
                json.replace('\'', '"').getBytes(UTF_8),
                "Content-Type",
                "application/x-www-form-urlencoded");
    }

    public Answer send(String method, String path, byte[] body, String... headers) {
        return sendAsync(method, path, body, headers).join();
    }

    private CompletableFuture<Answer> sendAsync(String method, String path, byte[] body, String... headers) {
        HttpRequest request = request(path, headers)
                .method(method, BodyPublishers.ofByteArray(body))
                .build();
        return http.sendAsync(request, BodyHandlers.ofByteArray()).thenApply(response -> {
            boolean isJson =
                    response.headers().firstValue("Content-Type").orElse("").contains("json");
            JsonNode json = isJson && !method.equals("HEAD")
                    ? Description.JSON.readTree(response.body())
                    : MissingNode.getInstance();
            Description.checkResponse(method, request.uri().getRawPath(), response.statusCode(), json);
            return new Answer(response, json);
        });
    }

    public String read(String attribute) {
        return get(attribute + "/value").expect(200).field("hex");
    }

    public void write(String attribute, String hex) {
        send("PUT", attribute + "/value", "{'hex':'" + hex + "'}").expect(204);
    }

    public Inbox sse(String path, String... headers) {
        return Inbox.ofServerSentEvents(http.sendAsync(request(path, headers).build(), BodyHandlers.ofInputStream())
                .join());
    }

    public Inbox webSocket(String path) {
        WebSocket.Builder socket = http.newWebSocketBuilder();
        return Inbox.ofWebSocket(
                token == null ? socket : socket.header("Authorization", "Bearer " + token), uri("ws", path));
    }

    ChannelClient channel(String path) {
        return unreadChannel(path).startReading();
    }

    ChannelClient unreadChannel(String path) {
        return new ChannelClient(http.newWebSocketBuilder(), uri("ws", path));
    }

    /** The status with which a WebSocket is refused. */
    int refusedHandshake(String path) {
        Throwable refusal = catchThrowable(() -> channel(path).close());
        assertThat(refusal).hasCauseInstanceOf(WebSocketHandshakeException.class);
        return ((WebSocketHandshakeException) refusal.getCause()).getResponse().statusCode();
    }

    /** The sum of the series whose line starts so. */
    public double metric(String series) {
        return get("/actuator/prometheus")
                .text()
                .lines()
                .filter(line -> line.startsWith(series))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    /** A connection with no HTTP client in the way, for what one would refuse to send. */
    Socket socket() throws IOException {
        var socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout((int) PATIENCE.toMillis());
        return socket;
    }

    /** The status alone, also of a stream that would never end. */
    int status(String method, String path, String... headers) {
        HttpResponse<InputStream> response = http.sendAsync(
                        request(path, headers)
                                .method(method, BodyPublishers.noBody())
                                .build(),
                        BodyHandlers.ofInputStream())
                .join();
        try {
            response.body().close();
            Description.checkResponse(
                    method, response.uri().getRawPath(), response.statusCode(), MissingNode.getInstance());
            return response.statusCode();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends the request line and these headers as they are, and gives all that comes back. */
    String raw(String request, String... headers) throws IOException {
        try (Socket socket = socket()) {
            socket.getOutputStream()
                    .write((request + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\n\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
        }
    }

    private HttpRequest.Builder request(String path, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(uri("http", path)).timeout(PATIENCE);
        if (token != null) {
            request.header("Authorization", "Bearer " + token);
        }
        return headers.length == 0 ? request : request.headers(headers);
    }

    private URI uri(String scheme, String path) {
        return URI.create(scheme + "://127.0.0.1:" + port
                + (path.matches("/(api|actuator|v3|swagger-ui|ble|dashboard|webjars|openapi|asyncapi).*")
                        ? ""
                        : "/api/v1")
                + path);
    }
}
