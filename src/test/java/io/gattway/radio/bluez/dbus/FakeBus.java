package io.gattway.radio.bluez.dbus;

import static java.time.Duration.ofMillis;

import io.gattway.loop.Loop;
import io.gattway.testing.Listener;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MessageFactory;
import org.freedesktop.dbus.messages.MethodCall;
import org.freedesktop.dbus.messages.constants.Endian;

/** A bus in memory. Every message is encoded and decoded, as on a socket. */
public final class FakeBus implements BusTransport {

    public interface Encoding {
        Message create(MessageFactory messages) throws DBusException;
    }

    private final MessageFactory messages = new MessageFactory(Endian.LITTLE);
    private final FrameDecoder frames = new FrameDecoder();
    private final Loop loop;
    private final Consumer<Message> receiver;
    private Listener listener;
    public boolean reachable = true;

    public FakeBus(Loop loop, Consumer<Message> receiver) {
        this.loop = loop;
        this.receiver = receiver;
    }

    public void open(Listener client) {
        if (reachable) {
            listener = client;
            client.opened(this);
        } else {
            client.closed(new IOException("No such file or directory"));
        }
    }

    @Override
    public MessageFactory messages() {
        return messages;
    }

    @Override
    public void send(Message message) {
        Message decoded = ((BusMessage.General) overTheWire(message)).message();
        loop.after(ofMillis(1), () -> receiver.accept(decoded));
    }

    @Override
    public void close() {
        Listener client = listener;
        listener = null;
        if (client != null) {
            client.closed(new EOFException());
        }
    }

    /** Each message arrives on its own, after all that the one before it has set off. */
    public void deliver(Encoding encoding) {
        try {
            BusMessage decoded = overTheWire(encoding.create(messages));
            loop.after(
                    Duration.ofNanos(1),
                    () -> Optional.ofNullable(listener).ifPresent(client -> client.received(List.of(decoded))));
        } catch (DBusException e) {
            throw new IllegalStateException(e);
        }
    }

    public void reply(Message call, String signature, Object... values) {
        deliver(factory -> factory.createMethodReturn(call.getDestination(), (MethodCall) call, signature, values));
    }

    public void fail(Message call, String name, String text) {
        deliver(factory -> factory.createError(call.getDestination(), ":1.9", name, call.getSerial(), "s", text));
    }

    static byte[] bytesOf(Message message) {
        var out = new ByteArrayOutputStream();
        Arrays.stream(message.getWireData()).takeWhile(Objects::nonNull).forEach(out::writeBytes);
        return out.toByteArray();
    }

    private BusMessage overTheWire(Message message) {
        try {
            frames.inbox().put(bytesOf(message));
            return frames.take().get(0);
        } catch (DBusException | IOException e) {
            throw new IllegalStateException(e);
        }
    }
}
