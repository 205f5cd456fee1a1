package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** The suite of every radio, through a gateway that hears nothing and so carries each call to another. */
class NatsContractIT extends SimulatorContractTest {

    private NatsServer nats;
    private RunningGateway entry;

    @Override
    List<String> moreSettings() {
        try {
            nats = new NatsServer(Files.createDirectories(Path.of("target/nats"))).start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return List.of("--gattway.fleet.url=" + nats.url(), "--gattway.fleet.name=owner");
    }

    @BeforeAll
    void startEntry() {
        entry = new RunningGateway(Stream.concat(
                        SETTINGS.stream(),
                        Stream.of(
                                "--gattway.radio=simulated",
                                "--gattway.simulator.devices=src/test/resources/gadget.yaml",
                                "--gattway.fleet.url=" + nats.url(),
                                "--gattway.fleet.name=entry"))
                .toArray(String[]::new));
        eventually(() -> assertThat(client().get("/gateways").json().findValuesAsString("state"))
                .containsExactly("online", "online"));
    }

    @AfterAll
    void stopEntry() {
        entry.close();
        nats.close();
    }

    @Override
    public double metric(String series) {
        return super.client().metric(series);
    }

    @Override
    public Client client() {
        return entry.client();
    }
}
