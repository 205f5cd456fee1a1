package io.gattway.firmware.file;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/**
 * What a Secure DFU init packet says of its firmware. The packet is a Protocol Buffers message, after nrfutil's
 * dfu-cc.proto. A library for the five fields that are read here would add 1.8 MB.
 */
record InitPacket(long size, long hashType, Bytes hash) {

    private static final int SHA256 = 3;

    static InitPacket parse(Bytes packet) {
        Message outer = Message.parse(packet);
        Message command = outer.texts.containsKey(2) ? outer.message(2).message(1) : outer.message(1);
        Message init = command.message(2);
        Message hash = init.message(8);
        // The sizes of the SoftDevice, the bootloader and the application.
        long size = init.number(5) + init.number(6) + init.number(7);
        if (size <= 0) {
            throw notOne();
        }
        return new InitPacket(size, hash.number(1), hash.text(2));
    }

    void check(Region firmware) throws IOException {
        if (firmware.length() != size) {
            throw GattException.invalid(
                    "It has %d bytes, and its init packet is for %d.".formatted(firmware.length(), size));
        }
        if (hashType == SHA256 && !reversed(firmware.digest("SHA-256")).equals(hash)) {
            throw GattException.invalid("It does not have the digest in its init packet.");
        }
    }

    private static Bytes reversed(Bytes digest) {
        byte[] bytes = new byte[digest.length()];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) digest.at(bytes.length - 1 - i);
        }
        return Bytes.of(bytes);
    }

    private static GattException notOne() {
        return GattException.invalid(
                "Its .dat file is not an init packet of Secure DFU. It may be for Legacy DFU, which is not supported.");
    }

    /** Fields by number. One that is absent is zero or empty. */
    private record Message(Map<Integer, Long> numbers, Map<Integer, Bytes> texts) {

        static Message parse(Bytes encoded) {
            var message = new Message(new HashMap<>(), new HashMap<>());
            ByteBuffer in = ByteBuffer.wrap(encoded.toArray());
            while (in.hasRemaining()) {
                long key = varint(in);
                int field = (int) (key >>> 3);
                switch ((int) (key & 7)) {
                    case 0 -> message.numbers.put(field, varint(in));
                    case 1 -> take(in, Long.BYTES);
                    case 2 -> message.texts.put(field, take(in, varint(in)));
                    case 5 -> take(in, Integer.BYTES);
                    default -> throw notOne();
                }
            }
            return message;
        }

        long number(int field) {
            return numbers.getOrDefault(field, 0L);
        }

        Bytes text(int field) {
            return texts.getOrDefault(field, Bytes.EMPTY);
        }

        Message message(int field) {
            return parse(text(field));
        }

        private static long varint(ByteBuffer in) {
            long value = 0;
            for (int shift = 0; shift < Long.SIZE && in.hasRemaining(); shift += 7) {
                byte next = in.get();
                value |= (next & 0x7fL) << shift;
                if (next >= 0) {
                    return value;
                }
            }
            throw notOne();
        }

        private static Bytes take(ByteBuffer in, long count) {
            if (count < 0 || count > in.remaining()) {
                throw notOne();
            }
            byte[] bytes = new byte[(int) count];
            in.get(bytes);
            return Bytes.of(bytes);
        }
    }
}
