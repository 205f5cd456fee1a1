package io.gattway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.contract.Client;
import io.gattway.contract.RunningGateway;
import java.io.ByteArrayInputStream;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The command channel against a whole gateway, with the demo's echo and a hosted peripheral. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ChannelCommandTest {

    private static final String ADMIN = "an-admin-secret-of-some-length";
    private static final String READER = "a-reader-secret-of-some-length";
    private static final String ECHO = "C0:FF:EE:00:00:04";

    private RunningGateway gateway;
    private Client client;

    @BeforeAll
    void start() {
        gateway = new RunningGateway(
                "--spring.profiles.active=demo",
                "--logging.level.root=error",
                "--gattway.tokens[0].scope=admin",
                "--gattway.tokens[0].secret=" + ADMIN,
                "--gattway.tokens[1].scope=read",
                "--gattway.tokens[1].secret=" + READER);
        client = gateway.client().withToken(ADMIN);
    }

    @AfterAll
    void stop() {
        gateway.close();
    }

    private Shell shell() {
        return new Shell("http://127.0.0.1:" + client.port()).set("GATTWAY_TOKEN", ADMIN);
    }

    @Test
    void aChannelEchoesText() {
        assertThat(shell().typing("hi\n").out("channel " + ECHO + " 128")).isEqualTo("hi\n");
    }

    @Test
    void aChannelKeepsThePacketsOfHexApart() {
        String packets = "01\n" + "ab".repeat(512) + "\n0203\n";
        assertThat(shell().typing(packets).out("channel " + ECHO + " 0x80 --hex"))
                .isEqualTo(packets);
    }

    @Test
    void aChannelCarriesMuchInOrder() {
        byte[] bytes = new byte[100_000];
        new Random(1).nextBytes(bytes);
        Shell.Run run = shell().reading(new ByteArrayInputStream(bytes)).run("channel " + ECHO + " 128");
        assertThat(run.expect(0).stdout().toByteArray()).isEqualTo(bytes);
    }

    @Test
    void aChannelIsRefusedInTheGatewaysWords() {
        Shell reader = shell().set("GATTWAY_TOKEN", READER);
        assertThat(reader.run("channel " + ECHO + " 128").expect(4).err()).contains("scope write");
        assertThat(shell().run("channel " + ECHO + " 129").expect(7).err()).contains("129");
        assertThat(shell().run("channel --listen nobody 128").expect(5).err()).contains("nobody");
    }

    @Test
    void aListenerAndACentralHearEachOther() {
        String address = client.send("PUT", "/peripherals/desk", """
                {"advertisement":{"name":"desk"},
                 "services":[{"uuid":"fff0","characteristics":[{"uuid":"fff1","properties":["read"]}]}]}""").field("address");
        Shell.Run listener = shell().typing("pong")
                .run("channel --listen desk 129 --quiet-time 1h")
                .awaitErr("Waiting for a central");
        assertThat(shell().typing("ping").out("channel " + address + " 129")).isEqualTo("pong");
        assertThat(listener.expect(0).out()).isEqualTo("ping");
    }
}
