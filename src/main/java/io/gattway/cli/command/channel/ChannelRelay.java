package io.gattway.cli.command.channel;

import static java.time.Duration.ofSeconds;

import io.gattway.cli.client.ChannelMessage;
import io.gattway.cli.client.ChannelSocket;
import io.gattway.cli.client.Futures;
import io.gattway.cli.command.Progress;
import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.terminal.Terminal;
import io.gattway.gatt.Bytes;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Carries packets both ways on an open channel until it ends, and fails if any may have been lost. */
final class ChannelRelay {

    private static final Duration CLOSE_TIMEOUT = ofSeconds(5);
    private static final String DOUBT = "Some of the input may not have reached the device.";

    private final ChannelSocket socket;
    private final PacketSender sender;
    private final Consumer<Bytes> output;
    /** Taken after printing, so that the wait for a slow reader does not count as the device's silence. */
    private long lastMessage = System.nanoTime();

    private boolean closed;

    ChannelRelay(ChannelSocket socket, PacketSource input, Consumer<Bytes> output) {
        this.socket = socket;
        this.sender = new PacketSender(input, socket);
        this.output = output;
    }

    void run(Duration quietTime) {
        CompletableFuture<Void> sending = sender.start();
        try {
            receiveUntil(() -> sending.isDone() && !sender.isInDoubt() && isQuietFor(quietTime));
            hangUp();
        } catch (Failure failure) {
            throw sender.isInDoubt() ? failure.adding(DOUBT) : failure;
        } catch (Terminal.ReaderLeft left) {
            throw sender.isInDoubt() ? cutShort("The output's reader has left.") : left;
        }
        if (sender.isInDoubt()) {
            throw cutShort("The device has closed the channel.");
        }
        // A bad line may be just behind its flush. A sender that waits for input never ends.
        if (Futures.endsWithin(sending, Progress.TICK)) {
            Futures.join(sending);
        }
    }

    private void hangUp() {
        if (!closed) {
            socket.hangUp();
            lastMessage = System.nanoTime();
            receiveUntil(() -> isQuietFor(CLOSE_TIMEOUT));
        }
    }

    private void receiveUntil(BooleanSupplier done) {
        while (!closed && !done.getAsBoolean()) {
            socket.next(Progress.TICK).ifPresent(this::take);
        }
    }

    private void take(ChannelMessage message) {
        if (message instanceof ChannelMessage.Packet packet) {
            output.accept(packet.bytes());
        } else if (message instanceof ChannelMessage.Flushed) {
            sender.confirm();
        } else if (message instanceof ChannelMessage.Closed) {
            closed = true;
        }
        lastMessage = System.nanoTime();
    }

    private boolean isQuietFor(Duration time) {
        return Duration.ofNanos(System.nanoTime() - lastMessage).compareTo(time) >= 0;
    }

    private static Failure cutShort(String cause) {
        return Failure.of(ExitCode.OUTCOME_UNKNOWN, "input-unconfirmed", cause + " " + DOUBT);
    }
}
