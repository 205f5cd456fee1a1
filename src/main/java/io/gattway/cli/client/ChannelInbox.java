package io.gattway.cli.client;

import static java.time.Duration.ofSeconds;

import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Text;
import java.io.ByteArrayOutputStream;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Makes messages of a channel's frames. It reads ahead only a little, so a slow reader slows the device down. */
final class ChannelInbox implements WebSocket.Listener {

    private static final int READ_AHEAD = 16;
    /** The longest packet of L2CAP. The gateway's texts are far shorter. */
    private static final int MAX_LENGTH = 0xffff;

    private static final Duration LONGEST_SILENCE = ofSeconds(60);
    /** The JDK's status for a connection that ends with no close frame. */
    private static final int CUT_OFF = 1006;

    /** Bounded by what is requested of the socket. A failure waits its turn, as a supplier that throws. */
    private final BlockingQueue<Supplier<ChannelMessage>> messages = new LinkedBlockingQueue<>();

    private final ByteArrayOutputStream packet = new ByteArrayOutputStream();
    private final StringBuilder text = new StringBuilder();
    private volatile long lastHeard = System.nanoTime();

    Optional<ChannelMessage> next(WebSocket socket, Duration limit) throws InterruptedException {
        Supplier<ChannelMessage> next = messages.poll(limit.toMillis(), TimeUnit.MILLISECONDS);
        if (next == null) {
            if (System.nanoTime() - lastHeard > LONGEST_SILENCE.toNanos()) {
                throw broken("it was silent for " + Text.of(LONGEST_SILENCE));
            }
            return Optional.empty();
        }
        ChannelMessage message = next.get();
        readOn(socket);
        return Optional.of(message);
    }

    boolean isEmpty() {
        return messages.isEmpty();
    }

    @Override
    public void onOpen(WebSocket socket) {
        lastHeard = System.nanoTime();
        socket.request(READ_AHEAD);
    }

    @Override
    public @Nullable CompletionStage<?> onBinary(WebSocket socket, ByteBuffer part, boolean last) {
        byte[] bytes = new byte[part.remaining()];
        part.get(bytes);
        packet.writeBytes(bytes);
        if (packet.size() > MAX_LENGTH) {
            refuse(socket, "a packet is too long");
        } else if (last) {
            deliver(new ChannelMessage.Packet(Bytes.of(packet.toByteArray())));
            packet.reset();
        } else {
            readOn(socket);
        }
        return null;
    }

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
        text.append(part);
        if (text.length() > MAX_LENGTH) {
            refuse(socket, "a message is too long");
        } else if (!last) {
            readOn(socket);
        } else if (JsonTrees.parse(text.toString()).orElse(null) instanceof ObjectNode json) {
            text.setLength(0);
            interpret(socket, json);
        } else {
            refuse(socket, "a message is not a JSON object");
        }
        return null;
    }

    @Override
    public @Nullable CompletionStage<?> onPing(WebSocket socket, ByteBuffer payload) {
        readOn(socket);
        return null;
    }

    @Override
    public @Nullable CompletionStage<?> onPong(WebSocket socket, ByteBuffer payload) {
        readOn(socket);
        return null;
    }

    @Override
    public @Nullable CompletionStage<?> onClose(WebSocket socket, int status, String reason) {
        if (status == WebSocket.NORMAL_CLOSURE) {
            deliver(new ChannelMessage.Closed());
        } else {
            fail(broken(status == CUT_OFF ? "it was cut off" : ("close status " + status + " " + reason).strip()));
        }
        return null;
    }

    @Override
    public void onError(WebSocket socket, Throwable error) {
        fail(broken(String.valueOf(error.getMessage())));
    }

    private void interpret(WebSocket socket, ObjectNode json) {
        switch (JsonTrees.text(json, "type")) {
            case "channel" -> {
                int sendMtu = json.path("sendMtu").asInt(0);
                if (sendMtu < 1 || sendMtu > MAX_LENGTH) {
                    refuse(socket, "the greeting has no usable sendMtu");
                } else {
                    deliver(new ChannelMessage.Greeting(json, sendMtu));
                }
            }
            case "flushed" -> deliver(new ChannelMessage.Flushed());
            case "problem" -> fail(Failure.ofProblem(json));
            // A newer gateway may have more to say.
            default -> readOn(socket);
        }
    }

    private void readOn(WebSocket socket) {
        lastHeard = System.nanoTime();
        socket.request(1);
    }

    private void deliver(ChannelMessage message) {
        messages.add(() -> message);
    }

    private void refuse(WebSocket socket, String cause) {
        fail(broken(cause));
        socket.abort();
    }

    private void fail(Failure failure) {
        messages.add(() -> {
            throw failure;
        });
    }

    private static Failure broken(String cause) {
        return Failure.of(
                ExitCode.NO_GATEWAY, Failure.NO_ANSWER, "The connection to the gateway broke (" + cause + ").");
    }
}
