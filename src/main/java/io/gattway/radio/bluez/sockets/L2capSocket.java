package io.gattway.radio.bluez.sockets;

import com.sun.jna.LastErrorException;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Outcome;
import io.gattway.radio.Controller;
import io.gattway.radio.L2capChannel;
import io.gattway.radio.LinkFailures;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** An L2CAP channel as a socket. Use it on the loop. */
final class L2capSocket implements L2capChannel {

    /** One end of a channel. */
    record Address(DeviceAddress device, boolean isRandom, int psm) {

        private static final int SIZE = 14;

        ByteBuffer struct() {
            ByteBuffer struct = Libc.struct(SIZE)
                    .putShort(Socket.AF_BLUETOOTH)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putShort((short) psm);
            return Socket.put(struct, device).putShort((short) 0).put((byte) (isRandom ? 2 : 1));
        }
    }

    private static final int SOCK_SEQPACKET = 5;
    private static final int BTPROTO_L2CAP = 0;
    private static final int SOL_BLUETOOTH = 274;
    private static final int BT_SECURITY = 4;
    private static final byte BT_SECURITY_MEDIUM = 2;
    private static final int BT_SNDMTU = 12;
    private static final int BT_RCVMTU = 13;
    private static final int SO_ERROR = 4;

    /** Before 6.10, Linux gives the peer credit whether or not the socket has room, and drops what does not fit. */
    private static final boolean MAY_DROP = isOlder(System.getProperty("os.version", ""), 6, 10);

    private final Socket socket;
    private final HciSocket hci;
    private final DeviceAddress peer;
    private final int sendMtu;
    private final byte[] buffer;
    private final ReceiveBuffer waiting;

    /** Call it on the poller's thread. */
    private L2capSocket(Socket socket, HciSocket hci, DeviceAddress peer, int receiveMtu) {
        this.socket = socket;
        this.hci = hci;
        this.peer = peer;
        this.sendMtu = socket.get(SOL_BLUETOOTH, BT_SNDMTU, Short.BYTES).getChar();
        this.buffer = new byte[receiveMtu];
        this.waiting = new ReceiveBuffer(socket);
    }

    static Mono<L2capChannel> connect(Poller poller, HciSocket hci, Address own, Address peer, int receiveMtu) {
        return Socket.open(
                poller,
                SOCK_SEQPACKET,
                BTPROTO_L2CAP,
                socket -> socket.run(() -> {
                            bind(socket, own, receiveMtu);
                            socket.startConnecting(peer.struct());
                        })
                        .then(socket.whenReady(Libc.POLLOUT))
                        .then(socket.call(() -> {
                            int errno = socket.get(Socket.SOL_SOCKET, SO_ERROR, Integer.BYTES)
                                    .getInt();
                            if (errno != 0) {
                                throw new LastErrorException(errno);
                            }
                            return new L2capSocket(socket, hci, peer.device, receiveMtu);
                        })));
    }

    static Mono<Controller.Listener> listen(
            Poller poller, HciSocket hci, Address own, int receiveMtu, boolean encrypted) {
        return Socket.open(
                poller,
                SOCK_SEQPACKET,
                BTPROTO_L2CAP,
                socket -> socket.run(() -> {
                            bind(socket, own, receiveMtu);
                            if (encrypted) {
                                socket.set(
                                        SOL_BLUETOOTH,
                                        BT_SECURITY,
                                        Libc.struct(2).put(BT_SECURITY_MEDIUM));
                            }
                            socket.listen();
                        })
                        .thenReturn(new Listening(socket, hci, receiveMtu)));
    }

    /** The kernel takes the size only once it knows that the socket is for LE. */
    private static void bind(Socket socket, Address own, int receiveMtu) {
        socket.bind(own.struct());
        socket.set(SOL_BLUETOOTH, BT_RCVMTU, Libc.struct(Short.BYTES).putShort((short) receiveMtu));
    }

    private record Listening(Socket socket, HciSocket hci, int receiveMtu) implements Controller.Listener {

        @Override
        public Mono<L2capChannel> accept() {
            return socket.<L2capChannel>retrying(Libc.POLLIN, this::acceptNow)
                    .doOnDiscard(L2capChannel.class, L2capChannel::close)
                    .onErrorMap(
                            LastErrorException.class,
                            failure -> ErrorCode.LINK_LOST.because(
                                    "No channel could be accepted: " + failure.getMessage()));
        }

        private L2capSocket acceptNow() {
            ByteBuffer central = Libc.struct(Address.SIZE);
            Socket accepted = socket.accept(central);
            try {
                return new L2capSocket(accepted, hci, Socket.addressAt(central, 4), receiveMtu);
            } catch (LastErrorException closedAgain) {
                accepted.close();
                throw closedAgain;
            }
        }

        @Override
        public void dispose() {
            socket.close();
        }
    }

    @Override
    public DeviceAddress peer() {
        return peer;
    }

    @Override
    public int sendMtu() {
        return sendMtu;
    }

    /** The socket gives one error for a closed channel and for a link that the peer has ended, so the link is looked for. */
    @Override
    public Mono<Bytes> receive() {
        return socket.retrying(Libc.POLLIN, this::receiveNow)
                .onErrorMap(LastErrorException.class, failure -> LinkFailures.lost(Outcome.UNKNOWN))
                .switchIfEmpty(hci.handleOf(peer)
                        .switchIfEmpty(Mono.error(() -> LinkFailures.lost(Outcome.UNKNOWN)))
                        .then(Mono.empty()));
    }

    private @Nullable Bytes receiveNow() {
        if (!MAY_DROP) {
            waiting.beforeRead();
        }
        boolean isDrained = socket.hasEnded() && socket.memory(Socket.SK_MEMINFO_RMEM_ALLOC) == 0;
        Bytes packet = isDrained ? null : read();
        if (MAY_DROP && socket.memory(Socket.SK_MEMINFO_DROPS) > 0) {
            throw ErrorCode.LIMIT_REACHED.because(
                    "Linux has dropped packets, as they came faster than the client took them. Read faster, or use Linux 6.10 or later, which makes the device wait.");
        }
        // A peer's close reads as no bytes, ahead of the packets that still wait.
        return packet != null && packet.isEmpty() && socket.hasEnded() ? receiveNow() : packet;
    }

    /** A lost link is reported once, and ahead of the packets that still wait. */
    private Bytes read() {
        try {
            return socket.read(buffer);
        } catch (LastErrorException e) {
            if (e.getErrorCode() == Libc.EAGAIN) {
                throw e;
            }
            return socket.read(buffer);
        }
    }

    /** The socket takes a packet that it has no credit for, and is then not writable until it has sent it. */
    @Override
    public Mono<Void> send(Bytes packet) {
        return socket.retrying(Libc.POLLOUT, () -> {
                    socket.write(packet);
                    return packet;
                })
                .then(socket.whenReady(Libc.POLLOUT))
                .then(socket.run(() -> {
                    if (socket.hasEnded()) {
                        throw L2capChannel.closed();
                    }
                }))
                .onErrorMap(LastErrorException.class, failure -> L2capChannel.closed());
    }

    @Override
    public void close() {
        socket.close();
    }

    private static boolean isOlder(String release, int major, int minor) {
        Matcher numbers = Pattern.compile("(\\d+)\\.(\\d+)").matcher(release);
        return !numbers.lookingAt()
                || Arrays.compare(
                                new int[] {Integer.parseInt(numbers.group(1)), Integer.parseInt(numbers.group(2))},
                                new int[] {major, minor})
                        < 0;
    }
}
