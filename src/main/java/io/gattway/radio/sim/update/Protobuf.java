package io.gattway.radio.sim.update;

import io.gattway.gatt.Bytes;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A Protocol Buffers message by field number. A malformed one throws {@link BufferUnderflowException}. */
record Protobuf(Map<Integer, List<Long>> varints, Map<Integer, Bytes> strings) {

    static Protobuf parse(Bytes message) {
        var parsed = new Protobuf(new HashMap<>(), new HashMap<>());
        ByteBuffer in = ByteBuffer.wrap(message.toArray());
        while (in.hasRemaining()) {
            int tag = (int) varint(in);
            switch (tag & 7) {
                case 0 ->
                    parsed.varints
                            .computeIfAbsent(tag >>> 3, field -> new ArrayList<>())
                            .add(varint(in));
                case 1 -> take(in, 8);
                case 2 -> parsed.strings.put(tag >>> 3, take(in, varint(in)));
                case 5 -> take(in, 4);
                default -> throw new BufferUnderflowException();
            }
        }
        return parsed;
    }

    Optional<Long> number(int field) {
        return varints.getOrDefault(field, List.of()).stream().reduce((earlier, later) -> later);
    }

    /** Packed or not. */
    List<Long> numbers(int field) {
        List<Long> numbers = new ArrayList<>(varints.getOrDefault(field, List.of()));
        ByteBuffer packed = ByteBuffer.wrap(bytes(field).toArray());
        while (packed.hasRemaining()) {
            numbers.add(varint(packed));
        }
        return numbers;
    }

    Bytes bytes(int field) {
        return strings.getOrDefault(field, Bytes.EMPTY);
    }

    Optional<Protobuf> message(int field) {
        return Optional.ofNullable(strings.get(field)).map(Protobuf::parse);
    }

    /** Its low 32 bits, as no field here has more. */
    private static long varint(ByteBuffer in) {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            byte next = in.get();
            value |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return value & 0xffff_ffffL;
            }
        }
        throw new BufferUnderflowException();
    }

    private static Bytes take(ByteBuffer in, long length) {
        if (length > in.remaining()) {
            throw new BufferUnderflowException();
        }
        byte[] taken = new byte[(int) length];
        in.get(taken);
        return Bytes.of(taken);
    }
}
