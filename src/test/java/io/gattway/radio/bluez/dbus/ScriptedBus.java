package io.gattway.radio.bluez.dbus;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MethodCall;

/** A Unix socket that answers each line of authentication by a script, and then acts as a bus with no BlueZ. */
final class ScriptedBus implements AutoCloseable {

    enum AfterBegin {
        SERVE,
        HANG_UP,
        STAY_SILENT,
        BE_FULL
    }

    static final String OK = "OK 0123456789abcdef0123456789abcdef\r\n";

    final List<String> heard = new CopyOnWriteArrayList<>();
    final AtomicInteger connections = new AtomicInteger();

    private final ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    private final UnaryOperator<String> script;
    private final AfterBegin afterBegin;

    /** The script gives null to hang up. */
    ScriptedBus(Path socket, UnaryOperator<String> script, AfterBegin afterBegin) throws IOException {
        this.script = script;
        this.afterBegin = afterBegin;
        server.bind(UnixDomainSocketAddress.of(socket));
        var thread = new Thread(this::accept, "scripted-bus");
        thread.setDaemon(true);
        thread.start();
    }

    /** As a bus answers a process in a user namespace: any uid that it claims is the wrong one. */
    static String acrossNamespaces(String line) {
        return switch (line) {
            case "AUTH EXTERNAL" -> "DATA\r\n";
            case "DATA" -> OK;
            default -> "REJECTED EXTERNAL\r\n";
        };
    }

    private void accept() {
        while (server.isOpen()) {
            try (SocketChannel client = server.accept()) {
                connections.incrementAndGet();
                try {
                    if (authenticate(client) && afterBegin != AfterBegin.HANG_UP) {
                        serve(client);
                    }
                } finally {
                    connections.decrementAndGet();
                }
            } catch (IOException | DBusException gone) {
                // On to the next client, if the server is still open.
            }
        }
    }

    private boolean authenticate(SocketChannel client) throws IOException {
        ByteBuffer next = ByteBuffer.allocate(1);
        if (client.read(next) < 0 || next.get(0) != 0) {
            return false;
        }
        var text = new StringBuilder();
        while (client.read(next.clear()) > 0) {
            if (text.append((char) next.get(0)).toString().endsWith("\r\n")) {
                String line = text.substring(0, text.length() - 2);
                text.setLength(0);
                heard.add(line);
                if (line.equals("BEGIN")) {
                    return true;
                }
                String answer = script.apply(line);
                if (answer == null) {
                    return false;
                }
                for (byte part : answer.getBytes(ISO_8859_1)) {
                    client.write(ByteBuffer.wrap(new byte[] {part}));
                }
            }
        }
        return false;
    }

    private void serve(SocketChannel client) throws IOException, DBusException {
        var frames = new FrameDecoder();
        while (client.read(frames.inbox()) > 0) {
            for (BusMessage incoming : frames.take()) {
                if (afterBegin != AfterBegin.STAY_SILENT) {
                    for (byte[] part : answer((MethodCall) ((BusMessage.General) incoming).message())
                            .getWireData()) {
                        client.write(ByteBuffer.wrap(part == null ? new byte[0] : part));
                    }
                }
            }
        }
    }

    private Message answer(MethodCall call) throws DBusException {
        if (afterBegin == AfterBegin.SERVE && call.getName().equals("Hello")) {
            return BusDialer.MESSAGES.createMethodReturn(call, "s", ":1.1");
        }
        String error = afterBegin == AfterBegin.BE_FULL ? "LimitsExceeded" : "NameHasNoOwner";
        return BusDialer.MESSAGES.createError(
                ":1.1", "org.freedesktop.DBus.Error." + error, call.getSerial(), "s", "no");
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
