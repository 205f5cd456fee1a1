package io.gattway.cli;

import static io.gattway.cli.ScriptedSocket.BINARY;
import static io.gattway.cli.ScriptedSocket.CONTINUATION;
import static io.gattway.cli.ScriptedSocket.FINAL;
import static io.gattway.cli.ScriptedSocket.PING;
import static io.gattway.cli.ScriptedSocket.PONG;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.cli.client.Futures;
import io.gattway.cli.terminal.ProcessEnvironment;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The command channel, with each of the gateway's messages given by the test. */
class ScriptedChannelTest {

    private static final String FLUSHED = "{'type':'flushed'}";
    private static final String DOUBT = "may not have reached the device";
    private static final int LARGE_PACKET = 50_000;
    /** Together, far more than the kernel's buffers hold. */
    private static final int LARGE_PACKETS = 1000;

    private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    private final Shell shell = new Shell("http://127.0.0.1:" + server.getLocalPort());
    private ScriptedSocket gateway;

    ScriptedChannelTest() throws IOException {}

    @AfterEach
    void stop() throws IOException {
        gateway.close();
        server.close();
    }

    private Shell.Run accept(String words) throws IOException {
        Shell.Run run = shell.run("channel " + words);
        gateway = new ScriptedSocket(server);
        return run;
    }

    /** Only the test ends it, unless the words give another quiet time. */
    private Shell.Run open(String options, int sendMtu) throws IOException {
        Shell.Run run = accept("lamp 128 " + (options.contains("--quiet-time") ? "" : "--quiet-time 1h ") + options);
        gateway.say("{'type':'channel','device':'AA','psm':128,'sendMtu':%d}".formatted(sendMtu));
        return run;
    }

    private void expect(String... messages) throws IOException {
        for (String message : messages) {
            assertThat(gateway.take()).isEqualTo(message);
        }
    }

    @Test
    void theOptionsAndTheTokenGoIntoTheHandshake() throws IOException {
        shell.set("GATTWAY_TOKEN", "secret");
        accept("lamp 0x80 --mtu 100 --timeout 3s");
        assertThat(gateway.request())
                .startsWith("GET /api/v1/devices/lamp/channels/128?timeout=3s&mtu=100 ")
                .contains("Authorization: Bearer secret");
    }

    @Test
    void inputIsCutToSizeAndRepliesAreAwaitedAfterItsEnd() throws IOException {
        shell.typing("abcde");
        Shell.Run run = open("", 2);
        expect("6162", "6364", "65", "flush");
        gateway.say(FLUSHED);
        gateway.say("{'type':'of-a-newer-gateway'}");
        gateway.send(BINARY, "o".getBytes(UTF_8));
        gateway.send(FINAL | CONTINUATION, "k".getBytes(UTF_8));
        gateway.closeWith(1000);
        assertThat(run.expect(0).out()).isEqualTo("ok");
        assertThat(run.err()).isEmpty();
    }

    @Test
    void theQuietTimeStartsAfterTheFlushAndLatePacketsAreKept() throws IOException {
        shell.typing("01\n\n0x02 03\r\n04");
        Shell.Run run = open("--hex --quiet-time 0", 2);
        expect("01", "0203", "04", "flush");
        gateway.packet("aa");
        run.awaitOut("aa");
        gateway.send(FINAL | PING, new byte[0]);
        assertThat(gateway.takeFrame().opcode()).isIn(PING, PONG);
        gateway.say(FLUSHED);
        expect("close");
        gateway.packet("bbcc");
        gateway.closeWith(1000);
        assertThat(run.expect(0).out()).isEqualTo("aa\nbbcc\n");
    }

    @ParameterizedTest
    @CsvSource({"xyz, is not hex", "010203, at most 2 bytes", "01010101010101010101, at most 2 bytes"})
    void aBadLineEndsTheInputAfterThoseBeforeIt(String line, String cause) throws IOException {
        shell.typing("01\n" + line + "\n02\n");
        Shell.Run run = open("--hex --quiet-time 0", 2);
        expect("01", "flush");
        gateway.packet("aa");
        gateway.say(FLUSHED);
        expect("close");
        gateway.closeWith(1000);
        assertThat(run.expect(2).err()).contains("line 2", cause);
        assertThat(run.out()).isEqualTo("aa\n");
    }

    @Test
    void aDeviceMayCloseWhileTheInputIsIdle() throws IOException {
        try (var keyboard = new PipedOutputStream()) {
            shell.reading(new PipedInputStream(keyboard));
            keyboard.write('a');
            Shell.Run run = open("", 2);
            expect("61", "flush");
            gateway.say(FLUSHED);
            gateway.closeWith(1000);
            assertThat(run.expect(0).err()).isEmpty();
        }
    }

    @Test
    void aCloseBeforeTheInputIsTakenIsAFailure() throws IOException {
        shell.typing("a");
        Shell.Run run = open("", 2);
        expect("61", "flush");
        gateway.closeWith(1000);
        assertThat(run.expect(10).err()).contains("has closed the channel", DOUBT);
    }

    @Test
    void aProblemComesAfterThePacketsBeforeIt() throws IOException {
        shell.typing("a");
        Shell.Run run = open("--json", 2);
        expect("61", "flush");
        gateway.packet("aa");
        gateway.say("{'type':'problem','code':'link-lost','detail':'It is gone.'}");
        gateway.closeWith(1011);
        assertThat(run.expect(6).err()).contains("\"code\":\"link-lost\"", "It is gone.", DOUBT);
        assertThat(run.column("type")).containsExactly("channel", "packet");
        assertThat(run.column("hex")).endsWith("aa");
    }

    @Test
    void aConnectionThatIsCutIsAFailure() throws IOException {
        Shell.Run run = open("--hex", 2);
        gateway.packet("aa");
        run.awaitOut("aa");
        gateway.close();
        assertThat(run.expect(3).err()).contains("broke").doesNotContain(DOUBT);
    }

    @Test
    void aGatewayThatStopsIsAFailure() throws IOException {
        Shell.Run run = open("", 2);
        gateway.closeWith(1001);
        assertThat(run.expect(3).err()).contains("close status 1001");
    }

    @ParameterizedTest
    @ValueSource(strings = {"hello", "{'type':'channel','sendMtu':0}", FLUSHED})
    void aBadGreetingIsAFailure(String greeting) throws IOException {
        Shell.Run run = accept("lamp 128");
        gateway.say(greeting);
        run.expect(3);
    }

    @Test
    void aPacketWithNoEndIsRefused() throws IOException {
        Shell.Run run = open("", 2);
        gateway.send(BINARY, new byte[0xffff]);
        gateway.send(CONTINUATION, new byte[1]);
        assertThat(run.expect(3).err()).contains("too long");
    }

    @ParameterizedTest
    @CsvSource({"'', 0", "a, 10"})
    void aReaderMayLeaveUnlessInputIsInDoubt(String input, int exit) throws IOException {
        shell.typing(input).withBrokenOutput(ProcessEnvironment.Kind.PIPE);
        Shell.Run run = open("", 2);
        gateway.packet("aa");
        run.expect(exit);
    }

    @Test
    void aTerminalGetsTextThatCannotSteerIt() throws IOException {
        shell.onTerminal();
        Shell.Run run = open("", 2);
        gateway.packet("1b630d0ac3");
        gateway.packet("a90a");
        gateway.closeWith(1000);
        assertThat(run.expect(0).out()).isEqualTo("\\u001bc\né\n");
    }

    @Test
    void aListenerWaitsForItsCentral() throws IOException {
        shell.typing("a");
        Shell.Run run = accept("--listen desk 129 --encrypted").awaitErr("Waiting for a central on PSM 129.");
        assertThat(gateway.request()).startsWith("GET /api/v1/peripherals/desk/channels/129?encrypted=true ");
        gateway.say("{'type':'channel','device':'BB','sendMtu':23}");
        expect("61", "flush");
        gateway.say(FLUSHED);
        gateway.closeWith(1000);
        assertThat(run.expect(0).err()).contains("The channel to BB is open");
    }

    @Test
    void aListenerGivesUpAtItsTimeout() throws IOException {
        assertThat(accept("--listen desk 129 --timeout 1ms").expect(6).err()).contains("No central");
    }

    @Test
    void aSlowDeviceHoldsUpTheInput() throws IOException {
        var input = new ByteArrayInputStream(new byte[LARGE_PACKETS * LARGE_PACKET]);
        shell.reading(input);
        Shell.Run run = open("", LARGE_PACKET);
        for (int taken = 0; taken < LARGE_PACKETS / 4; taken++) {
            gateway.takeFrame();
        }
        assertThat(input.available()).isGreaterThan(LARGE_PACKETS / 4 * LARGE_PACKET);
        gateway.closeWith(1000);
        run.expect(10);
    }

    @Test
    void aSlowReaderHoldsUpTheDeviceAndLosesNothing() throws IOException {
        var mayRead = new CompletableFuture<Void>();
        List<Byte> firstBytes = new ArrayList<>();
        shell.writingTo(new ByteArrayOutputStream() {
            @Override
            public void write(byte[] packet) {
                mayRead.join();
                firstBytes.add(packet[0]);
            }
        });
        Shell.Run run = open("", 2);
        CompletableFuture<Void> device = CompletableFuture.runAsync(this::flood, Futures::inBackground);
        assertThat(gateway.takeFrame().opcode())
                .as("the heartbeat of a client that is not reading")
                .isEqualTo(PONG);
        assertThat(device).isNotDone();
        mayRead.complete(null);
        run.expect(0);
        assertThat(firstBytes)
                .isEqualTo(IntStream.range(0, LARGE_PACKETS)
                        .mapToObj(i -> (byte) i)
                        .toList());
    }

    private void flood() {
        try {
            byte[] packet = new byte[LARGE_PACKET];
            for (int i = 0; i < LARGE_PACKETS; i++) {
                packet[0] = (byte) i;
                gateway.send(FINAL | BINARY, packet);
            }
            gateway.closeWith(1000);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
