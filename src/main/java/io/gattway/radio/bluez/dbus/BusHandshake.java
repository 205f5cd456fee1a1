package io.gattway.radio.bluez.dbus;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.gattway.gatt.Text;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import org.freedesktop.dbus.connections.SASL;
import org.freedesktop.dbus.connections.config.SaslConfig;
import org.freedesktop.dbus.connections.config.TransportConfig;
import org.freedesktop.dbus.exceptions.AuthenticationException;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MessageFactory;
import org.freedesktop.dbus.messages.constants.MessageTypes;

/** What is said first on a blocking channel to a bus. Closing the channel ends any wait. */
final class BusHandshake {

    /** The bus understood, and said no. */
    static final class Refusal extends IOException {
        Refusal(String reason) {
            super(reason);
        }
    }

    private static final int MAX_LINE = 1024;
    private static final Path THIS_PROCESS = Path.of("/proc/self");
    private static final String TURNED_AWAY = "it hung up after authentication, as it does when its host has no account"
            + " for the user id, or its policy bars the user";

    private BusHandshake() {}

    /**
     * Asks to be whoever the kernel says. dbus-java cannot: it always claims a uid, and in a user namespace that is not
     * the one that the bus sees.
     */
    static void authenticateAsSeen(SocketChannel channel) throws IOException {
        write(channel, "\0AUTH EXTERNAL");
        String answer = readLine(channel);
        if (is(answer, "DATA")) {
            write(channel, "DATA");
            answer = readLine(channel);
        }
        if (is(answer, "REJECTED") || is(answer, "ERROR")) {
            throw new Refusal("it answered " + Text.quote(answer) + " to authentication");
        }
        if (!is(answer, "OK")) {
            throw new IOException("It does not speak D-Bus: it said " + Text.quote(answer));
        }
        write(channel, "BEGIN");
    }

    /** For a bus that wants a claimed uid, a cookie or nobody at all. Tells whether it agreed to one. */
    static boolean authenticateByClaim(SocketChannel channel) throws IOException {
        SaslConfig config = new TransportConfig().getSaslConfig();
        // The JDK, which dbus-java would ask, says 0 for a user with no name, as is usual in a container.
        if (Files.exists(THIS_PROCESS)) {
            config.setSaslUid(
                    OptionalLong.of(Integer.toUnsignedLong((Integer) Files.getAttribute(THIS_PROCESS, "unix:uid"))));
        }
        try {
            // Only a server needs the transport.
            return new SASL(config).auth(channel, null);
        } catch (AuthenticationException e) {
            return false;
        }
    }

    /** Finds out whether the bus admits the user: dbus-daemon says OK to anyone, and applies its policy afterwards. */
    static void hello(SocketChannel channel, MessageFactory messages) throws IOException, DBusException {
        Message hello =
                messages.createMethodCall(BusNames.BUS, BusNames.BUS_PATH, BusNames.BUS, "Hello", (byte) 0, null);
        var frames = new FrameDecoder();
        try {
            for (byte[] part : hello.getWireData()) {
                if (part != null) {
                    channel.write(ByteBuffer.wrap(part));
                }
            }
        } catch (IOException e) {
            throw new Refusal(TURNED_AWAY);
        }
        while (tryRead(channel, frames.inbox())) {
            for (BusMessage incoming : frames.take()) {
                if (incoming instanceof BusMessage.General general && isWelcome(general.message())) {
                    return;
                }
            }
        }
        throw new Refusal(TURNED_AWAY);
    }

    private static boolean isWelcome(Message message) throws Refusal {
        if (message.getType() == MessageTypes.ERROR.getId()) {
            throw new Refusal("it answered " + Text.quote(message.getName()) + " to Hello");
        }
        return message.getType() == MessageTypes.METHOD_REPLY.getId();
    }

    /** A bus that hangs up with our bytes unread gives a reset in place of the end. */
    private static boolean tryRead(SocketChannel channel, ByteBuffer inbox) {
        try {
            return channel.read(inbox) >= 0;
        } catch (IOException e) {
            return false;
        }
    }

    private static boolean is(String line, String command) {
        return line.equals(command) || line.startsWith(command + " ");
    }

    private static void write(SocketChannel channel, String line) throws IOException {
        channel.write(US_ASCII.encode(line + "\r\n"));
    }

    /** A byte at a time, so that it takes nothing of the messages that follow. */
    private static String readLine(SocketChannel channel) throws IOException {
        var line = new StringBuilder();
        ByteBuffer next = ByteBuffer.allocate(1);
        while (line.length() < MAX_LINE) {
            if (channel.read(next.clear()) < 0) {
                throw new EOFException("It hung up");
            }
            if (next.get(0) == '\n') {
                return line.toString().stripTrailing();
            }
            line.append((char) Byte.toUnsignedInt(next.get(0)));
        }
        throw new IOException("It does not speak D-Bus");
    }
}
