package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import tools.jackson.databind.JsonNode;

/** The WebSocket of an L2CAP channel. Its messages are packets, JSON and, at the end, the close status. */
final class ChannelClient implements AutoCloseable {

    private final BlockingQueue<Object> messages = new LinkedBlockingQueue<>();
    private final WebSocket socket;

    /** It reads nothing until {@link #startReading}. */
    ChannelClient(WebSocket.Builder builder, URI uri) {
        socket = builder.buildAsync(uri, new Listener()).join();
    }

    ChannelClient startReading() {
        socket.request(Long.MAX_VALUE);
        return this;
    }

    void send(byte[] packet) {
        socket.sendBinary(ByteBuffer.wrap(packet), true).join();
    }

    void flush() {
        socket.sendText("flush", true).join();
    }

    boolean hasMessage() {
        return !messages.isEmpty();
    }

    Object next() {
        try {
            Object message = messages.poll(Client.PATIENCE.toSeconds(), TimeUnit.SECONDS);
            assertThat(message).as("the next message").isNotNull();
            return message;
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The next message, which must be JSON of this type. */
    JsonNode next(String type) {
        JsonNode message = next(JsonNode.class);
        assertThat(message.get("type").asString()).as("%s", message).isEqualTo(type);
        return message;
    }

    private <T> T next(Class<T> kind) {
        Object message = next();
        assertThat(message).isInstanceOf(kind);
        return kind.cast(message);
    }

    byte[] packet() {
        return next(byte[].class);
    }

    void expectEnd(int status) {
        assertThat(next()).as("the close status").isEqualTo(status);
    }

    void expectProblem(String code) {
        JsonNode problem = next("problem");
        assertThat(problem.get("code").asString()).as("%s", problem).isEqualTo(code);
        expectEnd(1011);
    }

    /** Begins the closing handshake, behind all that was sent. */
    void end() {
        socket.sendClose(WebSocket.NORMAL_CLOSURE, "").join();
    }

    @Override
    public void close() {
        socket.abort();
    }

    private final class Listener implements WebSocket.Listener {

        private final StringBuilder text = new StringBuilder();
        private final ByteArrayOutputStream packet = new ByteArrayOutputStream();

        @Override
        public void onOpen(WebSocket socket) {}

        @Override
        public CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
            text.append(part);
            if (last) {
                messages.add(Description.JSON.readTree(text.toString()));
                text.setLength(0);
            }
            return null;
        }

        @Override
        public CompletionStage<?> onBinary(WebSocket socket, ByteBuffer part, boolean last) {
            byte[] bytes = new byte[part.remaining()];
            part.get(bytes);
            packet.writeBytes(bytes);
            if (last) {
                messages.add(packet.toByteArray());
                packet.reset();
            }
            return null;
        }

        @Override
        public CompletionStage<?> onClose(WebSocket socket, int status, String reason) {
            messages.add(status);
            return null;
        }

        @Override
        public void onError(WebSocket socket, Throwable error) {
            messages.add(error);
        }
    }
}
