package io.gattway.contract;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A real NATS server on a spare loopback port. */
final class NatsServer implements AutoCloseable {

    private final int port = Programs.sparePort();
    private final Path folder;
    private Process process;

    NatsServer(Path parent) throws IOException {
        folder = Files.createTempDirectory(parent, "nats");
    }

    String url() {
        return "nats://127.0.0.1:" + port;
    }

    /** With JetStream, and these lines of configuration. One that runs is killed first. */
    NatsServer start(String... lines) throws IOException {
        return startBare("jetstream { store_dir: \"%s\" }\n%s".formatted(folder, String.join("\n", lines)));
    }

    NatsServer startBare(String configuration) throws IOException {
        close();
        Path file = Files.writeString(
                folder.resolve("nats.conf"), "listen: 127.0.0.1:%d\n%s\n".formatted(port, configuration));
        process = Programs.spawn(List.of("nats-server", "-c", file.toString()));
        Programs.awaitListening(port);
        return this;
    }

    void signal(String name) {
        Programs.signal(process, name);
    }

    /** Kills it. */
    @Override
    public void close() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }
}
