package io.gattway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import io.gattway.Gattway;
import io.gattway.cli.client.ApiClient;
import io.gattway.cli.client.Endpoint;
import io.gattway.cli.client.UpdatePoller;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Update;
import io.gattway.cli.terminal.ProcessEnvironment;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command {@code firmware} with what a real gateway does not do on request. */
class ScriptedFirmwareTest {

    private final Queue<HttpHandler> answers = new ConcurrentLinkedQueue<>();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final HttpServer server;
    private final String url;
    private final Shell shell;
    private final String file;

    ScriptedFirmwareTest(@TempDir Path directory) throws IOException {
        file = Files.writeString(directory.resolve("app.bin"), "image").toString();
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            requests.add(exchange.getRequestMethod() + " " + exchange.getRequestURI());
            requireNonNullElse(answers.poll(), answer(502, "<h1>Bad Gateway</h1>"))
                    .handle(exchange);
        });
        server.start();
        url = "http://127.0.0.1:" + server.getAddress().getPort();
        shell = new Shell(url);
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private static HttpHandler answer(int status, String body) {
        return exchange -> {
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(body.replace('\'', '"').getBytes(UTF_8));
            exchange.close();
        };
    }

    private void then(int status, String body) {
        answers.add(answer(status, body));
    }

    private static String update(String id, String state, int bytesSent) {
        return "{'id':'%s','state':'%s','bytesSent':%d,'bytesTotal':1000}".formatted(id, state, bytesSent);
    }

    private void thenAccepted(String state) {
        then(202, "{'version':'1.0.0','update':%s}".formatted(update("a", state, 0)));
    }

    @Test
    void anOutageIsRiddenOut() {
        thenAccepted("connecting");
        then(200, update("a", "uploading", 500));
        then(502, "<h1>Bad Gateway</h1>");
        then(503, "{'code':'fleet-unavailable','detail':'Wait.'}");
        then(200, update("a", "done", 1000));
        then(200, "{'version':'2.0.0'}");
        Shell.Run run = shell.run("firmware lamp --mode test-only", file).expect(0);
        assertThat(run.out()).isEqualTo("lamp is updated, and runs 2.0.0.\n");
        assertThat(run.err().lines())
                .containsExactly(
                        "lamp: connecting",
                        "lamp: uploading, 50% of 1000 bytes",
                        "The gateway cannot say how far the update is. Asking again for up to 60s.");
        assertThat(requests.get(0)).isEqualTo("PUT /api/v1/devices/lamp/firmware?mode=test-only");
    }

    @Test
    void anOutageThatLastsLeavesTheResultOpen() {
        var poller = new UpdatePoller(new ApiClient(Endpoint.of(url, null)), "lamp", Duration.ZERO, note -> {});
        var started = new Update(JsonTrees.object().put("state", "uploading"));
        assertThatThrownBy(() -> poller.awaitEnd(started, update -> {})).hasMessageContaining("may still be running");
    }

    @Test
    void anotherUpdatesSuccessIsNotOurs() {
        thenAccepted("connecting");
        then(200, update("b", "done", 1000));
        assertThat(shell.run("firmware lamp", file).expect(1).err()).contains("its result is unknown");
    }

    @Test
    void aVersionThatCannotBeReadDoesNotFailTheUpdate() {
        thenAccepted("done");
        then(504, "{'code':'timeout','detail':'Silence.'}");
        assertThat(shell.out("firmware lamp", file))
                .isEqualTo("lamp is updated. Its version could not be read: Silence. (timeout)\n");
    }

    @Test
    void aReaderThatLeavesDoesNotStopTheOtherDevices() throws IOException {
        for (int i = 0; i < 2; i++) {
            thenAccepted("done");
            then(200, "{}");
        }
        shell.withBrokenOutput(ProcessEnvironment.Kind.PIPE)
                .run("firmware lamp desk", file)
                .expect(0);
        assertThat(requests).contains("PUT /api/v1/devices/desk/firmware");
    }

    @Test
    void anUploadWithNoAnswerIsInDoubtAndIsNotRepeated() {
        answers.add(HttpExchange::close);
        assertThat(shell.run("firmware lamp", file).expect(3).err()).contains("may have started");
        assertThat(requests).hasSize(1);
        server.stop(0);
        assertThat(shell.run("firmware lamp", file).expect(3).err())
                .contains("No gateway answers")
                .doesNotContain("may have started");
    }

    /** This server asks for the body and then does not read it, so the pipe does break. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            429 | {'code':'limit-reached','detail':'Too many.'} | 9 | Too many.
            413 | <h1>Too large</h1>                            | 2 | A proxy
            """)
    void aRefusalInTheMiddleOfTheFileIsShown(int status, String body, int exit, String shown) throws IOException {
        try (var large = new RandomAccessFile(file, "rw")) {
            large.setLength(64 << 20);
        }
        try (var listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            listener.setSoTimeout((int) Shell.PATIENCE.toMillis());
            Shell.Run run = new Shell("127.0.0.1:" + listener.getLocalPort()).run("firmware lamp", file);
            try (Socket client = listener.accept()) {
                client.setTcpNoDelay(true);
                client.getOutputStream().write("HTTP/1.1 100 Continue\r\n\r\n".getBytes(UTF_8));
                client.getInputStream().skipNBytes(10_000);
                String refusal =
                        "HTTP/1.1 %d No\r\nContent-Length: %d\r\n\r\n%s".formatted(status, body.length(), body);
                client.getOutputStream().write(refusal.replace('\'', '"').getBytes(UTF_8));
            }
            assertThat(run.expect(exit).err()).contains(shown);
        }
    }

    @Test
    void aTerminalGetsABarWithTheRate() {
        then(200, "{'update':%s}".formatted(update("a", "uploading", 100)));
        then(200, update("a", "uploading", 500));
        then(200, update("a", "done", 1000));
        then(200, "{}");
        assertThat(shell.onTerminal().run("firmware lamp").expect(0).err())
                .containsPattern("\ruploading \\[#{10}-{10}] 50%, 500 of 1000 bytes, [01]\\.\\d kB/s")
                .doesNotContain("\n");
    }

    @Test
    void cancellingTooLateIsNotCalledCancelled() {
        then(200, update("a", "confirming", 1000));
        answers.add(exchange -> exchange.sendResponseHeaders(204, -1));
        then(200, update("a", "done", 1000));
        assertThat(shell.out("firmware --cancel lamp")).contains("had ended already: done");
    }

    @Test
    @Timeout(60)
    void aCommandThatIsStoppedSaysThatTheUpdateGoesOn() throws IOException {
        thenAccepted("uploading");
        var command = new ProcessBuilder(
                ProcessHandle.current().info().command().orElseThrow(),
                "-XX:TieredStopAtLevel=1",
                Gattway.class.getName(),
                "firmware",
                "lamp",
                "desk",
                file);
        command.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        command.environment().put("GATTWAY_URL", url);
        Process process = command.start();
        try (BufferedReader err = process.errorReader(UTF_8)) {
            assertThat(err.lines().anyMatch(line -> line.startsWith("lamp: uploading")))
                    .isTrue();
            // Process.destroy would close the streams too.
            process.toHandle().destroy();
            assertThat(String.join("\n", err.lines().toList()))
                    .contains("The update goes on", "'gattway firmware --cancel lamp'", "Not tried: desk");
        } finally {
            process.destroyForcibly();
        }
    }
}
