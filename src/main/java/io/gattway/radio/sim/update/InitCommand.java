package io.gattway.radio.sim.update;

import io.gattway.gatt.Bytes;
import java.nio.BufferUnderflowException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What the init packet of a Nordic package says of its firmware.
 *
 * @param softDevices the ids of those that it can be installed over
 * @param hash with its last byte first
 */
record InitCommand(
        Optional<Long> version,
        Optional<Long> hardwareVersion,
        List<Long> softDevices,
        long type,
        long softDeviceSize,
        long bootloaderSize,
        long applicationSize,
        boolean hasSha256,
        Bytes hash) {

    private static final int APPLICATION = 0;
    private static final int SOFTDEVICE = 1;
    private static final int BOOTLOADER = 2;
    private static final int NO_TYPE = -1;
    private static final int SHA_256 = 3;

    /** Signed or not. The signature is passed over, as the simulator has no key. */
    static Optional<InitCommand> decode(Bytes initPacket) {
        try {
            Protobuf packet = Protobuf.parse(initPacket);
            Optional<Protobuf> unsigned = packet.message(1);
            Optional<Protobuf> signed = packet.message(2).flatMap(wrapper -> wrapper.message(1));
            return unsigned.isPresent() && signed.isPresent()
                    ? Optional.empty()
                    : unsigned.or(() -> signed)
                            .flatMap(command -> command.message(2))
                            .map(InitCommand::of);
        } catch (BufferUnderflowException e) {
            return Optional.empty();
        }
    }

    private static InitCommand of(Protobuf init) {
        Protobuf hash = Protobuf.parse(init.bytes(8));
        return new InitCommand(
                init.number(1),
                init.number(2),
                init.numbers(3),
                init.number(4).orElse((long) NO_TYPE),
                init.number(5).orElse(0L),
                init.number(6).orElse(0L),
                init.number(7).orElse(0L),
                hash.number(1).orElse(0L) == SHA_256,
                hash.bytes(2));
    }

    boolean hasKnownType() {
        return type >= APPLICATION && type <= (SOFTDEVICE | BOOTLOADER);
    }

    boolean isApplication() {
        return type == APPLICATION;
    }

    boolean hasSoftDevice() {
        return (type & SOFTDEVICE) != 0;
    }

    boolean hasBootloader() {
        return (type & BOOTLOADER) != 0;
    }

    long size() {
        return isApplication()
                ? applicationSize
                : (hasSoftDevice() ? softDeviceSize : 0) + (hasBootloader() ? bootloaderSize : 0);
    }

    boolean describes(Bytes firmware) {
        Bytes digest = firmware.sha256();
        return hash.length() == digest.length()
                && IntStream.range(0, digest.length()).allMatch(i -> hash.at(i) == digest.at(digest.length() - 1 - i));
    }
}
