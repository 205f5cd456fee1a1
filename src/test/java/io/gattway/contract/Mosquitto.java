package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import tools.jackson.databind.JsonNode;

/** A real broker on a spare loopback port, with its own command-line clients. */
final class Mosquitto implements AutoCloseable {

    /** A message as mosquitto_sub has printed it. */
    record Heard(String topic, boolean retained, String correlation, String text) {

        JsonNode json() {
            return Description.JSON.readTree(text);
        }
    }

    /** One run of mosquitto_sub. */
    static final class Subscriber {

        private final List<Heard> heard = Collections.synchronizedList(new ArrayList<>());

        List<Heard> on(String topic) {
            return List.copyOf(heard).stream()
                    .filter(each -> each.topic().equals(topic))
                    .toList();
        }

        Heard await(String topic, String part) {
            return Awaitility.await(part + " on " + topic)
                    .pollInterval(ofMillis(20))
                    .atMost(Client.PATIENCE)
                    .until(
                            () -> on(topic).stream()
                                    .filter(each -> each.text().contains(part))
                                    .findFirst(),
                            Optional::isPresent)
                    .orElseThrow();
        }

        private void add(String line) {
            String[] parts = line.split("\t", 4);
            heard.add(new Heard(parts[0], parts[1].equals("1"), parts[2], parts[3]));
        }
    }

    /** The tests' own clients come in here, so that the settings of the gateway's listener do not concern them. */
    private final int ownPort = Programs.sparePort();

    private final int port = Programs.sparePort();
    private final Path configuration;
    private final List<Process> subscribers = new ArrayList<>();
    private Process broker;

    /** The lines are settings of the gateway's listener. It lets anybody in unless they say otherwise. */
    Mosquitto(Path folder, String... lines) throws IOException {
        configuration = Files.writeString(folder.resolve("mosquitto.conf"), """
                per_listener_settings true
                user %s
                log_dest stderr
                listener %d 127.0.0.1
                allow_anonymous true
                listener %d 127.0.0.1
                allow_anonymous true
                %s
                """.formatted(
                        System.getProperty("user.name"), ownPort, port, String.join("\n", lines)));
    }

    int port() {
        return port;
    }

    /** The gateway's setting. */
    String url() {
        return "--gattway.mqtt.url=mqtt://127.0.0.1:" + port;
    }

    Mosquitto start() {
        broker = Programs.spawn(List.of("mosquitto", "-c", configuration.toString()));
        Programs.awaitListening(port);
        return this;
    }

    /** Its subscribers end with it. */
    void kill() {
        Stream.concat(Stream.ofNullable(broker), subscribers.stream())
                .forEach(process -> process.destroyForcibly().onExit().join());
        subscribers.clear();
    }

    void signal(String name) {
        Programs.signal(broker, name);
    }

    /** To all topics. It returns once the subscription stands. */
    Subscriber subscribe() {
        publish("ready", "yes", "-r");
        Process process = Programs.spawn(client("mosquitto_sub", "-t", "#", "-F", "%t\\t%r\\t%D\\t%p"));
        subscribers.add(process);
        var subscriber = new Subscriber();
        var reader = new Thread(() -> {
            try (BufferedReader lines = process.inputReader(UTF_8)) {
                lines.lines().forEach(subscriber::add);
            } catch (IOException | UncheckedIOException killed) {
                // Its output is closed when it is killed.
            }
        });
        reader.setDaemon(true);
        reader.start();
        subscriber.await("ready", "yes");
        return subscriber;
    }

    /** With QoS 1. Single quotes stand for double ones. */
    void publish(String topic, String payload, String... options) {
        List<String> command = client("mosquitto_pub", "-q", "1", "-t", topic, "-m", payload.replace('\'', '"'));
        command.addAll(List.of(options));
        Programs.run(command);
    }

    @Override
    public void close() {
        kill();
    }

    private List<String> client(String program, String... options) {
        List<String> command = new ArrayList<>(List.of(program, "-V", "5", "-h", "127.0.0.1", "-p", "" + ownPort));
        command.addAll(List.of(options));
        return command;
    }
}
