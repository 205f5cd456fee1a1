package io.gattway.radio.bluez.sockets;

import static java.time.Duration.ofSeconds;

import com.sun.jna.LastErrorException;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Lane;
import io.gattway.loop.Loop;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** A raw HCI socket of one adapter, beside the kernel's own use of it (Core Specification, Vol 4, Part E). Use it on the loop. */
final class HciSocket {

    static final int DISCONNECTION_COMPLETE = 0x05;
    static final int LE_META = 0x3e;

    private static final int COMMAND_COMPLETE = 0x0e;
    private static final int COMMAND_STATUS = 0x0f;
    private static final int ADVERTISING_REPORT = 0x02;
    private static final int EXTENDED_ADVERTISING_REPORT = 0x0d;
    private static final int COMMAND_PACKET = 0x01;
    private static final int EVENT_PACKET = 0x04;

    private static final int SOCK_RAW = 3;
    private static final int BTPROTO_HCI = 1;
    private static final int SOL_HCI = 0;
    private static final int HCI_FILTER = 2;
    private static final int SO_ATTACH_FILTER = 26;
    private static final int HCIGETDEVINFO = 0x800448d3;
    private static final int HCIGETCONNINFO = 0x800448d5;
    private static final byte LE_LINK = (byte) 0x80;
    private static final int BT_CONNECTED = 1;

    /** The kernel gives a controller 2 s for each command, and others may wait before ours. */
    private static final Duration TIMEOUT = ofSeconds(5);

    private static final int MAX_WAITING = 256;

    /** An event, or the parameters that a command has returned. Offsets count from its first parameter. */
    record Event(int code, Bytes parameters) {

        int u8(int offset) {
            return offset < parameters.length() ? parameters.at(offset) : 0;
        }

        int u16(int offset) {
            return u8(offset) | u8(offset + 1) << Byte.SIZE;
        }

        boolean isLe(int subevent) {
            return code == LE_META && u8(0) == subevent;
        }
    }

    private final Loop loop;
    private final Socket socket;
    private final boolean hasRandomAddress;
    private final Lane commands;
    private final Sinks.Many<Event> events = Sinks.unsafe().many().multicast().directBestEffort();

    private HciSocket(Loop loop, Socket socket, boolean hasRandomAddress) {
        this.hasRandomAddress = hasRandomAddress;
        this.loop = loop;
        this.socket = socket;
        this.commands = new Lane(
                loop,
                MAX_WAITING,
                () -> ErrorCode.LIMIT_REACHED.because("Too many commands are waiting for the adapter's controller."));
    }

    /** Empty if the kernel's adapter of this index has another address, as when the bus is another machine's. */
    static Mono<HciSocket> open(Loop loop, Poller poller, int index, DeviceAddress address) {
        return Socket.open(
                poller,
                SOCK_RAW,
                BTPROTO_HCI,
                socket -> socket.call(() -> attach(socket, (short) index))
                        .filter(own -> own.equals(address) || own.bits() == 0)
                        .map(own -> new HciSocket(loop, socket, own.bits() == 0)));
    }

    private static DeviceAddress attach(Socket socket, short index) {
        ByteBuffer info = socket.ioctl(HCIGETDEVINFO, Libc.struct(128).putShort(index));
        dropAdvertisements(socket);
        // Without CAP_NET_RAW, the kernel leaves the LE events out.
        socket.set(
                SOL_HCI,
                HCI_FILTER,
                Libc.struct(16)
                        .putInt(1 << EVENT_PACKET)
                        .putInt(1 << DISCONNECTION_COMPLETE | 1 << COMMAND_COMPLETE | 1 << COMMAND_STATUS)
                        .putInt(1 << (LE_META - Integer.SIZE)));
        socket.bind(Libc.struct(6).putShort(Socket.AF_BLUETOOTH).putShort(index));
        return Socket.addressAt(info, 10);
    }

    /** HCI's own filter takes all LE events or none, and a scan has thousands of reports. This one is classic BPF. */
    private static void dropAdvertisements(Socket socket) {
        int loadByte = 0x30;
        int jumpIfEqual = 0x15;
        int keepBytes = 0x06;
        int[][] program = {
            {loadByte, 0, 0, 1},
            {jumpIfEqual, 0, 3, LE_META},
            {loadByte, 0, 0, 3},
            {jumpIfEqual, 2, 0, ADVERTISING_REPORT},
            {jumpIfEqual, 1, 0, EXTENDED_ADVERTISING_REPORT},
            {keepBytes, 0, 0, 0xffff},
            {keepBytes, 0, 0, 0}
        };
        try (var code = new Memory(8L * program.length)) {
            ByteBuffer instructions = code.getByteBuffer(0, code.size());
            for (int[] step : program) {
                instructions
                        .putShort((short) step[0])
                        .put((byte) step[1])
                        .put((byte) step[2])
                        .putInt(step[3]);
            }
            int word = Native.POINTER_SIZE;
            long pointer = Pointer.nativeValue(code);
            ByteBuffer filter = Libc.struct(2 * word).putShort((short) program.length);
            socket.set(
                    Socket.SOL_SOCKET,
                    SO_ATTACH_FILTER,
                    word == Long.BYTES ? filter.putLong(word, pointer) : filter.putInt(word, (int) pointer));
        }
    }

    /** Passes events on until the adapter is unplugged, and then closes the socket. */
    Mono<Void> listen() {
        byte[] buffer = new byte[260];
        return socket.retrying(Libc.POLLIN, () -> socket.read(buffer))
                .repeat()
                .takeWhile(packet -> packet.length() >= 3)
                .doOnNext(packet -> events.tryEmitNext(new Event(packet.at(1), packet.from(3))))
                .onErrorComplete()
                .then()
                .doFinally(end -> socket.close());
    }

    /** A controller with no public address, such as Zephyr's, gets a static random one from BlueZ. */
    boolean hasRandomAddress() {
        return hasRandomAddress;
    }

    Flux<Event> events() {
        return events.asFlux();
    }

    /** Empty if the device has no link. */
    Mono<Integer> handleOf(DeviceAddress device) {
        return socket.call(() -> socket.ioctl(
                        HCIGETCONNINFO, Socket.put(Libc.struct(24), device).put(LE_LINK)))
                .filter(info -> info.getShort(18) == BT_CONNECTED)
                .map(info -> (int) info.getChar(8))
                .onErrorComplete(LastErrorException.class);
    }

    /**
     * Gives the controller's first answer, whose first parameter is a status. BlueZ may send the same command, so
     * {@code isOurs} is asked about each that has been carried out.
     */
    Mono<Event> command(int opcode, Bytes parameters, Predicate<Event> isOurs) {
        Bytes packet = Bytes.of(
                        (byte) COMMAND_PACKET, (byte) opcode, (byte) (opcode >> Byte.SIZE), (byte) parameters.length())
                .concat(parameters);
        Mono<Event> answer = events().mapNotNull(event -> answerIn(event, opcode))
                .filter(event -> event.code == COMMAND_STATUS || event.u8(0) != 0 || isOurs.test(event))
                .next();
        Mono<Event> sending = socket.retrying(Libc.POLLOUT, () -> {
                    socket.write(packet);
                    return packet;
                })
                .then(Mono.never());
        // The lane would take a system call's failure for a fault of ours.
        return commands.run(() -> loop.within(
                                TIMEOUT,
                                Mono.firstWithSignal(answer, sending),
                                () -> ErrorCode.TIMEOUT.because("The adapter's controller has not answered."))
                        .materialize())
                .dematerialize();
    }

    private static @Nullable Event answerIn(Event event, int opcode) {
        if (event.code == COMMAND_COMPLETE && event.u16(1) == opcode) {
            return new Event(COMMAND_COMPLETE, event.parameters.from(3));
        }
        return event.code == COMMAND_STATUS && event.u16(2) == opcode ? event : null;
    }
}
