package io.gattway.contract;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A real NATS server on a spare loopback port. */
final class NatsServer implements AutoCloseable {

    private final int port = Programs.sparePort();
    private final Path folder;
    private Process process;

    NatsServer(Path parent) throws IOException {
        folder = Files.createTempDirectory(parent, "nats");
    }

    /** Three that form a cluster. */
    static List<NatsServer> startCluster(Path parent) throws IOException {
        List<Integer> routes = List.of(Programs.sparePort(), Programs.sparePort(), Programs.sparePort());
        String peers =
                routes.stream().map(port -> "\"nats://127.0.0.1:" + port + "\"").collect(Collectors.joining(","));
        String member = "server_name: s%1$d\ncluster { name: c, listen: 127.0.0.1:%1$d, routes: [" + peers + "] }";
        List<NatsServer> servers = new ArrayList<>();
        for (int route : routes) {
            servers.add(new NatsServer(parent).start(member.formatted(route)));
        }
        return servers;
    }

    int port() {
        return port;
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
