package io.gattway.cli.command.channel;

import io.gattway.cli.client.ChannelSocket;
import io.gattway.cli.client.Futures;
import io.gattway.gatt.Bytes;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;

/**
 * Sends the input on a thread of its own, as fast as the channel takes it. It flushes at each pause of the input and
 * not only at its end, so that it is known whether a device that closes the channel has had everything.
 */
final class PacketSender {

    private final PacketSource source;
    private final ChannelSocket socket;
    private final Semaphore confirmations = new Semaphore(0);
    private volatile boolean flushing;
    private volatile boolean inDoubt;

    PacketSender(PacketSource source, ChannelSocket socket) {
        this.source = source;
        this.socket = socket;
    }

    /** Completes when the input has ended or failed, and the device has taken all before that; or with the socket. */
    CompletableFuture<Void> start() {
        inDoubt = source.hasMore();
        return CompletableFuture.runAsync(this::sendAll, Futures::inBackground);
    }

    /** Takes the gateway's answer to a flush. */
    void confirm() {
        if (flushing) {
            flushing = false;
            // Here and not on the sender's thread, since the channel's end may be the very next message.
            inDoubt = source.hasMore();
            confirmations.release();
        }
    }

    /** Whether there is input that the device is not known to have taken. */
    boolean isInDoubt() {
        return inDoubt;
    }

    private void sendAll() {
        try {
            for (Optional<Bytes> packet = source.next(); packet.isPresent(); packet = source.next()) {
                if (!send(packet.get())) {
                    return;
                }
                if (!source.hasMore()) {
                    flush();
                }
            }
        } finally {
            flush();
        }
    }

    private boolean send(Bytes packet) {
        if (packet.isEmpty()) {
            return true;
        }
        inDoubt = true;
        return socket.send(packet);
    }

    private void flush() {
        if (inDoubt) {
            flushing = true;
            if (socket.flush()) {
                confirmations.acquireUninterruptibly();
            }
        }
    }
}
