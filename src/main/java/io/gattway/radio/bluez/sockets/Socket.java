package io.gattway.radio.bluez.sockets;

import com.sun.jna.LastErrorException;
import com.sun.jna.NativeLong;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/**
 * A Bluetooth socket that never blocks. Failures are {@link LastErrorException}s. The methods that give no {@link Mono},
 * but for {@link #close}, are for the poller's thread.
 */
final class Socket {

    static final short AF_BLUETOOTH = 31;
    static final int SOL_SOCKET = 1;
    static final int SK_MEMINFO_RMEM_ALLOC = 0;
    static final int SK_MEMINFO_DROPS = 8;

    private static final int SO_MEMINFO = 55;
    private static final int CLOSED = -1;

    private final Poller poller;
    private final Libc libc;
    private int fd;

    private Socket(Poller poller, int fd) {
        this.poller = poller;
        this.libc = poller.libc;
        this.fd = fd;
    }

    /** The socket is closed if the setup fails, or if the caller leaves before it has the result. */
    static <T> Mono<T> open(Poller poller, int type, int protocol, Function<Socket, Mono<T>> setup) {
        return Mono.defer(() -> {
            var socket = new Socket(poller, CLOSED);
            var isHandedOver = new AtomicBoolean();
            return poller.call(() ->
                            socket.fd = poller.libc.socket(AF_BLUETOOTH, type | Libc.NONBLOCK_AND_CLOEXEC, protocol))
                    .then(Mono.defer(() -> setup.apply(socket)))
                    .doOnNext(result -> isHandedOver.set(true))
                    .doFinally(end -> {
                        if (!isHandedOver.get()) {
                            socket.close();
                        }
                    });
        });
    }

    /** A {@code bdaddr_t} has the lowest byte first. */
    static ByteBuffer put(ByteBuffer struct, DeviceAddress address) {
        for (int shift = 0; shift < 48; shift += Byte.SIZE) {
            struct.put((byte) (address.bits() >>> shift));
        }
        return struct;
    }

    static DeviceAddress addressAt(ByteBuffer struct, int offset) {
        long bits = 0;
        for (int i = 5; i >= 0; i--) {
            bits = bits << Byte.SIZE | Byte.toUnsignedLong(struct.get(offset + i));
        }
        return new DeviceAddress(bits);
    }

    Mono<Void> run(Runnable calls) {
        return call(() -> {
            calls.run();
            return null;
        });
    }

    <T> Mono<T> call(Supplier<@Nullable T> calls) {
        return poller.call(calls);
    }

    /** Makes the calls again, whenever the socket has the event, for as long as they would block. */
    <T> Mono<T> retrying(short event, Supplier<@Nullable T> calls) {
        return call(calls)
                .retryWhen(Retry.indefinitely()
                        .filter(Libc.is(Libc.EAGAIN))
                        .doBeforeRetryAsync(signal -> whenReady(event)));
    }

    Mono<Void> whenReady(short event) {
        return poller.whenReady(() -> fd, event);
    }

    void close() {
        poller.submit(() -> {
            int open = fd;
            fd = CLOSED;
            if (open != CLOSED) {
                poller.close(open);
            }
        });
    }

    void bind(ByteBuffer address) {
        libc.bind(fd, address.rewind(), address.capacity());
    }

    void startConnecting(ByteBuffer address) {
        try {
            libc.connect(fd, address.rewind(), address.capacity());
        } catch (LastErrorException e) {
            if (e.getErrorCode() != Libc.EINPROGRESS) {
                throw e;
            }
        }
    }

    void listen() {
        libc.listen(fd, 1);
    }

    /** Fills in the peer's address. */
    Socket accept(ByteBuffer peer) {
        return new Socket(poller, libc.accept4(fd, peer, new int[] {peer.capacity()}, Libc.NONBLOCK_AND_CLOEXEC));
    }

    void set(int level, int option, ByteBuffer value) {
        libc.setsockopt(fd, level, option, value.rewind(), value.capacity());
    }

    ByteBuffer get(int level, int option, int size) {
        ByteBuffer value = Libc.struct(size);
        libc.getsockopt(fd, level, option, value, new int[] {size});
        return value;
    }

    /** One of the kernel's figures on the socket's buffers. */
    int memory(int figure) {
        return get(SOL_SOCKET, SO_MEMINFO, (figure + 1) * Integer.BYTES).getInt(figure * Integer.BYTES);
    }

    ByteBuffer ioctl(int request, ByteBuffer argument) {
        libc.ioctl(fd, new NativeLong(Integer.toUnsignedLong(request), true), argument.rewind());
        return argument;
    }

    void write(Bytes packet) {
        libc.send(fd, packet.toArray(), new NativeLong(packet.length()), Libc.MSG_NOSIGNAL);
    }

    Bytes read(byte[] buffer) {
        return Bytes.ofRange(
                buffer, 0, libc.read(fd, buffer, new NativeLong(buffer.length)).intValue());
    }

    boolean hasEnded() {
        ByteBuffer descriptor = Libc.struct(Libc.POLLFD).putInt(0, fd);
        return fd == CLOSED || libc.poll(descriptor, new NativeLong(1), 0) > 0;
    }
}
