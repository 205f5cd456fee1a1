package io.gattway.contract;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.memory.MemoryBudget;
import io.gattway.memory.Pool;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The WebSocket of a channel under pressure. A hosted peripheral is the far end, so that a test can stall either side. */
class ChannelSocketTest {

    private static final int PACKET = 2000;

    private static RunningGateway gateway;
    private static String address;

    @BeforeAll
    static void start() {
        gateway = new RunningGateway("--spring.profiles.active=demo", "--gattway.streams.heartbeat=1s");
        address = gateway.client()
                .send("PUT", "/peripherals/pipe", "{'advertisement':{'name':'pipe','connectable':true}}")
                .expect(200)
                .field("address");
    }

    @AfterAll
    static void stop() {
        gateway.close();
    }

    @AfterEach
    void nothingIsLeft() {
        Awaitility.await().atMost(Client.PATIENCE).until(() -> gateway.client().metric("gattway_channels") == 0);
    }

    @Test
    void aReaderThatStallsStopsTheSenderAndLosesNothing() throws Exception {
        int count = 20_000;
        try (var hosted = new End("/peripherals/pipe/channels/200");
                var central = new End("/devices/" + address + "/channels/200")) {
            var sent = new AtomicInteger();
            CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> {
                while (sent.get() < count) {
                    central.send(sent.getAndIncrement());
                }
            });

            awaitStandstill(sent);
            assertThat(sending).isNotDone();
            assertThat(gateway.bean(MemoryBudget.class).calls().used()).isLessThan(1 << 20);

            assertThat(hosted.next()).asString().contains("\"channel\"");
            for (int number = 0; number < count; number++) {
                assertThat(hosted.next()).isEqualTo(number);
            }
        }
    }

    @Test
    void whatAClientHasSentBeforeItClosesStillArrives() throws Exception {
        try (var hosted = new End("/peripherals/pipe/channels/201");
                var central = new End("/devices/" + address + "/channels/201")) {
            IntStream.range(0, 25).forEach(central::send);
            central.socket.sendClose(WebSocket.NORMAL_CLOSURE, "").join();

            hosted.next();
            for (int number = 0; number < 25; number++) {
                assertThat(hosted.next()).isEqualTo(number);
            }
            assertThat(hosted.next()).isEqualTo("closed 1000");
        }
    }

    @Test
    void textThatIsNoFlushEndsItWithAProblem() throws Exception {
        try (var central = new End("/devices/C0:FF:EE:00:00:04/channels/0x80")) {
            central.next();
            central.socket.sendText("flush", true).join();
            assertThat(central.next()).isEqualTo("{\"type\":\"flushed\"}");

            central.socket.sendText("hello", true).join();

            assertThat(central.next()).asString().contains("invalid-request", "binary");
            assertThat(central.next()).isEqualTo("closed 1011");
        }
    }

    @Test
    void aMessageThatIsTooLongInFragmentsEndsItWithAProblem() throws Exception {
        try (var central = new End("/devices/C0:FF:EE:00:00:04/channels/128")) {
            central.next();

            central.socket.sendBinary(ByteBuffer.allocate(60_000), false).join();
            central.socket.sendBinary(ByteBuffer.allocate(60_000), true).join();

            assertThat(central.next()).asString().contains("value-too-long");
            assertThat(central.next()).isEqualTo("closed 1011");
        }
    }

    @Test
    void aChannelCountsAgainstTheBudgetUntilItIsClosed() throws Exception {
        Pool calls = gateway.bean(MemoryBudget.class).calls();
        try (var central = new End("/devices/C0:FF:EE:00:00:04/channels/128?mtu=65535")) {
            central.next();
            central.socket.sendText("flush", true).join();
            central.next();

            assertThat(calls.used()).isGreaterThan(3 * 65_535);
        }
        Awaitility.await().atMost(Client.PATIENCE).until(() -> calls.used() < 65_535);
    }

    @Test
    void flushesThatNobodyAnswersStopTheirSender() {
        try (var hosted = new End("/peripherals/pipe/channels/203")) {
            var sent = new AtomicInteger();
            String flush = "flush" + " ".repeat(1000);
            CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> {
                while (sent.getAndIncrement() < 40_000) {
                    hosted.socket.sendText(flush, true).join();
                }
            });

            awaitStandstill(sent);

            assertThat(sending).isNotDone();
        }
    }

    private static void awaitStandstill(AtomicInteger count) {
        var seen = new AtomicInteger(-1);
        Awaitility.await()
                .pollInterval(ofMillis(500))
                .atMost(Client.PATIENCE)
                .until(() -> seen.getAndSet(count.get()) == count.get());
    }

    @Test
    void aListenerThatLeavesFreesItsPsmThoughItHasSentAPacket() {
        try (var hosted = new End("/peripherals/pipe/channels/202")) {
            hosted.send(1);
        }
        nothingIsLeft();

        gateway.client().get("/devices/" + address + "/channels/202").expectProblem(405, "operation-not-supported");
        gateway.client().get("/peripherals/pipe/channels/202").expectProblem(400, "invalid-request");
    }

    /** It reads only when it is asked for a message. A packet stands for the number that it starts with. */
    private static final class End implements WebSocket.Listener, AutoCloseable {

        final WebSocket socket;
        private final BlockingQueue<Object> messages = new LinkedBlockingQueue<>();
        private final ByteBuffer packet = ByteBuffer.allocate(PACKET);

        End(String path) {
            URI uri = URI.create("ws://127.0.0.1:" + gateway.client().port() + "/api/v1" + path);
            socket = HttpClient.newHttpClient()
                    .newWebSocketBuilder()
                    .buildAsync(uri, this)
                    .join();
        }

        void send(int number) {
            socket.sendBinary(ByteBuffer.allocate(PACKET).putInt(0, number), true)
                    .join();
        }

        Object next() throws InterruptedException {
            socket.request(1);
            return messages.poll(Client.PATIENCE.toSeconds(), TimeUnit.SECONDS);
        }

        @Override
        public void onOpen(WebSocket opened) {}

        @Override
        public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
            messages.add(text.toString());
            return null;
        }

        @Override
        public CompletionStage<?> onBinary(WebSocket from, ByteBuffer data, boolean last) {
            packet.put(data);
            if (last) {
                messages.add(packet.hasRemaining() ? "a short packet" : packet.getInt(0));
                packet.clear();
            } else {
                from.request(1);
            }
            return null;
        }

        @Override
        public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
            messages.add("closed " + status);
            return null;
        }

        @Override
        public void close() {
            socket.abort();
        }
    }
}
