package io.gattway.cli.client;

import static java.time.Duration.ofSeconds;

import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.gatt.Bytes;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** The WebSocket of an L2CAP channel. One thread may send while another receives, and each waits for the gateway. */
public final class ChannelSocket implements AutoCloseable {

    private static final Duration HEARTBEAT = ofSeconds(5);
    private static final Executor AT_NEXT_HEARTBEAT =
            CompletableFuture.delayedExecutor(HEARTBEAT.toMillis(), TimeUnit.MILLISECONDS);

    private final WebSocket socket;
    private final ChannelInbox inbox;

    ChannelSocket(WebSocket socket, ChannelInbox inbox) {
        this.socket = socket;
        this.inbox = inbox;
        AT_NEXT_HEARTBEAT.execute(this::beat);
    }

    /** Empty if nothing comes in time. A problem or a broken connection is thrown, after all that came before it. */
    public Optional<ChannelMessage> next(Duration limit) {
        try {
            return inbox.next(socket, limit);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Failure.of(ExitCode.FAILED, "interrupted", "The command was interrupted.");
        }
    }

    /** False if the socket has ended, for which {@link #next} gives the reason. */
    public boolean send(Bytes packet) {
        return succeeds(socket.sendBinary(ByteBuffer.wrap(packet.toArray()), true));
    }

    /** Asks for a {@link ChannelMessage.Flushed}. False if the socket has ended. */
    public boolean flush() {
        return succeeds(socket.sendText("flush", true));
    }

    /** Asks the gateway to close the channel. What it has sent already still arrives. */
    public void hangUp() {
        var unused = socket.sendClose(WebSocket.NORMAL_CLOSURE, "");
    }

    @Override
    public void close() {
        socket.abort();
    }

    private static boolean succeeds(CompletableFuture<?> sending) {
        return sending.handle((result, failure) -> failure == null).join();
    }

    /** Behind a slow reader the answers to pings would pile up, so it then sends a pong, which has none. */
    private void beat() {
        ByteBuffer nothing = ByteBuffer.allocate(0);
        var unused = (inbox.isEmpty() ? socket.sendPing(nothing) : socket.sendPong(nothing))
                .thenRunAsync(this::beat, AT_NEXT_HEARTBEAT);
    }
}
