package io.gattway.radio.bluez;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.freedesktop.dbus.connections.transports.AbstractTransport;
import org.freedesktop.dbus.connections.transports.TransportBuilder;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MessageFactory;

/**
 * The blocking end of a bus connection: one thread reads and one writes.
 *
 * <p>It uses dbus-java's transport and messages, and not its connection and proxies. Those hand
 * signals and replies to different threads, which loses the order that tells a read's echo from a
 * notification.
 */
final class BusSocket implements Wire {

    private static final int CONNECT_TIMEOUT_MILLIS = 500;

    private static final int MAX_UNSENT = 4096;
    private static final Path THIS_PROCESS = Path.of("/proc/self");

    private final AbstractTransport transport;
    private final BlockingQueue<Message> outbox = new LinkedBlockingQueue<>(MAX_UNSENT);
    private final Thread writer = daemon("dbus-writer", this::write);

    private BusSocket(AbstractTransport transport) {
        this.transport = transport;
    }

    static void open(String address, Listener listener) {
        daemon("dbus-reader", () -> {
                    try (AbstractTransport transport = connect(address)) {
                        new BusSocket(transport).read(listener);
                    } catch (IOException | DBusException | RuntimeException e) {
                        listener.closed(e);
                    }
                })
                .start();
    }

    private static AbstractTransport connect(String address) throws DBusException, IOException {
        TransportBuilder builder = TransportBuilder.create(address);
        builder.configure().withTimeout(CONNECT_TIMEOUT_MILLIS);
        // The JDK, which dbus-java would ask, says 0 for a user with no name, as is usual in a container.
        if (Files.exists(THIS_PROCESS)) {
            builder.configure().configureSasl().withSaslUid(Integer.toUnsignedLong((Integer)
                    Files.getAttribute(THIS_PROCESS, "unix:uid")));
        }
        return builder.build();
    }

    @Override
    public MessageFactory messages() {
        return transport.getMessageFactory();
    }

    /** Never blocks. A bus that has stopped reading is hung up on, which all that used it get to hear. */
    @Override
    public void send(Message message) {
        if (!outbox.offer(message)) {
            close();
        }
    }

    @Override
    public void close() {
        writer.interrupt();
    }

    private void read(Listener listener) throws IOException, DBusException {
        writer.start();
        try {
            listener.opened(this);
            while (true) {
                Message message = transport.readMessage();
                if (message != null) {
                    listener.received(message);
                }
            }
        } finally {
            close();
        }
    }

    private void write() {
        try (SocketChannel channel = transport.getTransportConnection().getChannel()) {
            while (true) {
                ByteBuffer bytes = wireBytes(outbox.take());
                while (bytes.hasRemaining()) {
                    channel.write(bytes);
                }
            }
        } catch (IOException | InterruptedException e) {
            // Closing the channel ends the reader, which reports it.
            outbox.clear();
        }
    }

    // dbus-java's own writer makes a system call for each field of a message.
    private static ByteBuffer wireBytes(Message message) {
        var bytes = new ByteArrayOutputStream(256);
        Arrays.stream(message.getWireData()).takeWhile(Objects::nonNull).forEach(bytes::writeBytes);
        return ByteBuffer.wrap(bytes.toByteArray());
    }

    private static Thread daemon(String name, Runnable task) {
        var thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }
}
