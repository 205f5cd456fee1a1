package io.gattway.firmware.nordic;

import static java.time.Duration.ofSeconds;

import io.gattway.device.Conversation;
import io.gattway.firmware.procedure.Protocol;
import io.gattway.firmware.procedure.Replies;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.zip.CRC32;
import reactor.core.publisher.Mono;

/** The requests of a Secure DFU bootloader, on one link. Numbers are little-endian. */
final class ControlPoint {

    /** What the bootloader holds of the init packet or of the firmware. */
    record Held(int offset, int crc) {

        boolean matches(int length, CRC32 expected) {
            return offset == length && crc == (int) expected.getValue();
        }
    }

    record Selection(int maxObject, Held held) {}

    enum ObjectType {
        INIT_PACKET(1),
        FIRMWARE(2);

        private final byte code;

        ObjectType(int code) {
            this.code = (byte) code;
        }
    }

    private static final int CREATE = 0x01;
    private static final int SET_RECEIPTS = 0x02;
    private static final int CHECKSUM = 0x03;
    private static final int EXECUTE = 0x04;
    private static final int SELECT = 0x06;
    private static final int ABORT = 0x0c;
    private static final int RESPONSE = 0x60;
    private static final int SUCCESS = 0x01;

    /** Executing an init packet checks a signature, and may erase a bank. */
    private static final Duration TIMEOUT = ofSeconds(30);

    /** A receipt is missed when a packet is, and then the bootloader is asked. */
    private static final Duration RECEIPT_TIMEOUT = ofSeconds(2);

    /** Its buffers take no more. */
    private static final int MAX_PACKET = 244;

    private static final int MAX_OBJECT = 64 * 1024;

    private final Conversation link;
    private final Characteristic control;
    private final Characteristic packets;
    private final Replies<Integer, Bytes> replies;

    private ControlPoint(Loop loop, Conversation link) {
        this.link = link;
        this.control = Protocol.find(link.table(), Protocol.DFU_CONTROL).orElseThrow();
        this.packets = Protocol.find(link.table(), Protocol.DFU_PACKET).orElseThrow();
        this.replies = new Replies<>(loop);
    }

    static Mono<ControlPoint> open(Loop loop, Conversation link) {
        var point = new ControlPoint(loop, link);
        return link.listen(point.control, point::received).thenReturn(point);
    }

    /** Flash is written in whole words. */
    int packetLength() {
        return Math.min(link.payloadLength(), MAX_PACKET) / Integer.BYTES * Integer.BYTES;
    }

    Mono<Selection> select(ObjectType type) {
        return request(message(SELECT, 1).put(type.code), 3).map(reply -> {
            var selection = new Selection(reply.getInt(), heldIn(reply));
            if (selection.maxObject <= 0 || selection.maxObject > MAX_OBJECT) {
                throw ErrorCode.UPDATE_FAILED.because(
                        "The bootloader wants objects of %s bytes, and 1 to %d can be sent."
                                .formatted(Integer.toUnsignedString(selection.maxObject), MAX_OBJECT));
            }
            return selection;
        });
    }

    Mono<Void> create(ObjectType type, int length) {
        return request(message(CREATE, 5).put(type.code).putInt(length), 0).then();
    }

    /** Asks for a receipt after every so many packets of an object, or for none. */
    Mono<Void> setReceipts(int everyPackets) {
        return request(message(SET_RECEIPTS, 2).putShort((short) everyPackets), 0)
                .then();
    }

    /** Sends packets of the current object, and gives what the bootloader holds after them. */
    Mono<Held> send(Bytes data, boolean endsWithReceipt) {
        Mono<Void> sending = link.command(packets, data, packetLength());
        Mono<Held> asked = request(message(CHECKSUM, 0), 2).map(ControlPoint::heldIn);
        return endsWithReceipt
                ? replies.to(sending, CHECKSUM, RECEIPT_TIMEOUT)
                        .map(receipt -> heldIn(resultOf(receipt, 2)))
                        .switchIfEmpty(asked)
                : sending.then(asked);
    }

    Mono<Void> execute() {
        return request(message(EXECUTE, 0), 0).then();
    }

    /** The bootloader restarts, into the application if there is one. Those before SDK 15 do not know it. */
    Mono<Void> abort() {
        return link.request(control, Bytes.of((byte) ABORT));
    }

    private Mono<ByteBuffer> request(ByteBuffer message, int numbers) {
        Bytes bytes = Bytes.ofRange(message.array(), message.arrayOffset(), message.position());
        return replies.to(link.request(control, bytes), bytes.at(0), TIMEOUT)
                .switchIfEmpty(Mono.error(() ->
                        ErrorCode.TIMEOUT.because("The bootloader has not answered within " + Text.of(TIMEOUT) + ".")))
                .map(reply -> resultOf(reply, numbers));
    }

    private void received(Bytes reply) {
        if (reply.length() >= 3 && reply.at(0) == RESPONSE) {
            replies.received(reply.at(1), reply.from(2));
        }
    }

    private static ByteBuffer resultOf(Bytes reply, int numbers) {
        if (reply.at(0) != SUCCESS) {
            throw new DfuError(reply.at(0), reply.length() > 1 ? reply.at(1) : 0);
        }
        if (reply.length() <= numbers * Integer.BYTES) {
            throw ErrorCode.UPDATE_FAILED.because("The bootloader's answer is too short.");
        }
        return ByteBuffer.wrap(reply.from(1).toArray()).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static Held heldIn(ByteBuffer reply) {
        return new Held(reply.getInt(), reply.getInt());
    }

    private static ByteBuffer message(int opcode, int parameterBytes) {
        return ByteBuffer.allocate(1 + parameterBytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) opcode);
    }
}
