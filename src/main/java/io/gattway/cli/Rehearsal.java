package io.gattway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.cli.client.ApiClient;
import io.gattway.cli.client.Futures;
import io.gattway.cli.terminal.ProcessEnvironment;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;

/**
 * Runs the everyday commands, so that the JVM can list the classes to archive. {@code deploy/debian/cli} runs it while
 * the package is installed, when there is no gateway, so the commands call a stand-in on a spare loopback port.
 */
final class Rehearsal {

    private static final String DEVICE = """
            {"address": "AA:00:00:00:00:01", "name": "A device", "rssi": -60, "lastSeen": "2026-01-01T00:00:00.000Z"}""";
    private static final String VALUE = """
            {"hex": "2a", "decoded": {"level": 4.2}, "units": {"level": "%"}}""";

    /** Completion is left out, as its lambdas would keep picocli out of the archive. */
    private static final List<List<String>> COMMANDS = List.of(
            List.of("read", "A device", "battery_level"),
            List.of("read", "lamp", "2a19", "--json", "--timeout", "1s"),
            List.of("write", "AA:00:00:00:00:01", "2a19", "01"),
            List.of("exchange", "lamp", "fff1", "--text", "hi"),
            List.of("scan", "--duration", "0"),
            List.of("show", "lamp"),
            List.of("help"));

    private Rehearsal() {}

    public static void main(String[] args) throws IOException {
        ProcessEnvironment real = ProcessEnvironment.ofThisProcess();
        var nowhere = new ProcessEnvironment.Output(OutputStream.nullOutputStream(), ProcessEnvironment.Kind.TERMINAL);
        try (var standIn = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Futures.inBackground(() -> serve(standIn));
            Map<String, String> variables = Map.of("GATTWAY_URL", "localhost:" + standIn.getLocalPort());
            var environment = new ProcessEnvironment(
                    variables, real.in(), nowhere, nowhere, real.tty(), real.charset(), real.rfkill());
            COMMANDS.forEach(words -> Cli.run(environment, words.toArray(String[]::new)));
        }
        ApiClient.stopAll();
    }

    private static void serve(ServerSocket standIn) {
        while (!standIn.isClosed()) {
            try (Socket client = standIn.accept()) {
                var request = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
                boolean isList = String.valueOf(request.readLine()).matches("GET /api/v1/\\w+[? ].*");
                String body = isList ? "[" + DEVICE + "]" : VALUE;
                String head = "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: " + body.length() + "\r\n\r\n";
                client.getOutputStream().write((head + body).getBytes(UTF_8));
                // Closing with the request unread would reset the connection.
                request.transferTo(Writer.nullWriter());
            } catch (IOException e) {
                // The command fails, and the archive lacks a few classes.
            }
        }
    }
}
