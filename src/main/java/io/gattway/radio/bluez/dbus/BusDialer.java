package io.gattway.radio.bluez.dbus;

import static java.util.Objects.requireNonNullElse;

import io.gattway.gatt.Text;
import io.gattway.radio.bluez.dbus.BusHandshake.Refusal;
import io.gattway.radio.bluez.dbus.BusUnreachable.Cause;
import io.gattway.radio.bluez.dbus.BusUnreachable.Entry;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteOrder;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.MessageFactory;
import org.freedesktop.dbus.messages.constants.Endian;

/** Tries the entries of an address in order, until a bus admits this process. */
final class BusDialer {

    static final MessageFactory MESSAGES =
            new MessageFactory(ByteOrder.nativeOrder().equals(ByteOrder.BIG_ENDIAN) ? Endian.BIG : Endian.LITTLE);

    private interface Talk {
        void on(SocketChannel channel) throws IOException, DBusException;
    }

    private final Path socket;
    private final Duration timeout;
    private final long start = System.nanoTime();

    private BusDialer(Path socket, Duration timeout) {
        this.socket = socket;
        this.timeout = timeout;
    }

    /** Gives an authenticated channel that has yet to say Hello. Blocks for the timeout at most for each entry. */
    static SocketChannel dial(String address, Duration timeout) throws BusUnreachable {
        List<Entry> failures = new ArrayList<>();
        for (BusAddress entry : entriesOf(address)) {
            if (entry instanceof BusAddress.Socket usable) {
                try {
                    return new BusDialer(usable.path(), timeout).join();
                } catch (IOException e) {
                    failures.add(faultOf(usable, e));
                }
            } else if (entry instanceof BusAddress.Unusable unusable) {
                failures.add(new Entry(entry.text(), Cause.BAD_ADDRESS, unusable.reason()));
            }
        }
        throw new BusUnreachable(failures);
    }

    /** A file with % or ; in its name comes last, and only if it is there, so that it adds no puzzling cause. */
    private static List<BusAddress> entriesOf(String address) {
        List<BusAddress> entries = new ArrayList<>(BusAddress.parse(address));
        BusAddress.verbatim(address)
                .filter(verbatim -> entries.stream()
                        .noneMatch(entry -> entry instanceof BusAddress.Socket usable
                                && usable.path().equals(verbatim.path())))
                .filter(verbatim -> Files.exists(verbatim.path()))
                .ifPresent(entries::add);
        return entries;
    }

    private static Entry faultOf(BusAddress.Socket entry, IOException failure) {
        Path socket = entry.path();
        String detail = requireNonNullElse(failure.getMessage(), "It hung up");
        if (failure instanceof Refusal) {
            return new Entry(entry.text(), Cause.REFUSED, detail);
        }
        if (Files.notExists(socket)) {
            return new Entry(entry.text(), Cause.NO_SOCKET, "");
        }
        return Files.exists(socket) && !Files.isWritable(socket)
                ? new Entry(entry.text(), Cause.NO_ACCESS, socket.toString())
                : new Entry(entry.text(), Cause.NO_ANSWER, detail);
    }

    /** Only Hello shows that a bus admits us, and a connection's one Hello is the caller's. Hence the trial. */
    private SocketChannel join() throws IOException {
        SocketChannel trial = authenticate();
        within(trial, channel -> BusHandshake.hello(channel, MESSAGES)).close();
        return authenticate();
    }

    private SocketChannel authenticate() throws IOException {
        try {
            return connect(BusHandshake::authenticateAsSeen);
        } catch (Refusal refusal) {
            return connect(channel -> {
                if (!BusHandshake.authenticateByClaim(channel)) {
                    throw refusal;
                }
            });
        }
    }

    private SocketChannel connect(Talk authentication) throws IOException {
        return within(SocketChannel.open(StandardProtocolFamily.UNIX), channel -> {
            channel.connect(UnixDomainSocketAddress.of(socket));
            authentication.on(channel);
        });
    }

    /** Closes the channel on failure. A blocking channel has no timeout, so closing it is also what ends a wait. */
    private SocketChannel within(SocketChannel channel, Talk talk) throws IOException {
        var isInTime = new CompletableFuture<Boolean>();
        long left = timeout.minusNanos(System.nanoTime() - start).toMillis();
        var unused = isInTime.completeOnTimeout(false, left, TimeUnit.MILLISECONDS)
                .thenAccept(inTime -> {
                    if (!inTime) {
                        close(channel);
                    }
                });
        try {
            talk.on(channel);
            if (isInTime.complete(true)) {
                return channel;
            }
        } catch (IOException | DBusException | RuntimeException e) {
            close(channel);
            if (isInTime.complete(true)) {
                throw e instanceof IOException known ? known : new IOException("It does not speak D-Bus", e);
            }
        }
        throw new SocketTimeoutException("No answer within " + Text.of(timeout));
    }

    private static void close(SocketChannel channel) {
        try {
            channel.close();
        } catch (IOException alreadyBroken) {
            // The failure that led here is the one to tell.
        }
    }
}
