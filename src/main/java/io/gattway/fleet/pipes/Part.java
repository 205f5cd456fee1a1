package io.gattway.fleet.pipes;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/**
 * One message in a pipe.
 *
 * @param exchange the number of the request that it belongs to
 * @param number the deadline of a request, or the bytes that are granted
 */
@SuppressWarnings("ArrayRecordComponent")
record Part(Kind kind, long exchange, long number, byte[] body) {

    private static final int HEADER_BYTES = 1 + 2 * Long.BYTES;

    /** Their order is their number on the wire. */
    enum Kind {
        /** Its body is the name of a service, a line feed, and the request. */
        REQUEST,
        /** The stream may send so many bytes more. */
        GRANT,
        CANCEL,
        ANSWER,
        /** An answer that items follow. */
        OPENING,
        ITEM,
        END,
        FAILURE
    }

    static Part of(Kind kind, long exchange) {
        return new Part(kind, exchange, 0, new byte[0]);
    }

    /** Empty for a kind that a later release has added. */
    static Optional<Part> parse(byte[] message) {
        ByteBuffer in = ByteBuffer.wrap(message);
        int kind = Byte.toUnsignedInt(in.get());
        return kind >= Kind.values().length
                ? Optional.empty()
                : Optional.of(new Part(
                        Kind.values()[kind],
                        in.getLong(),
                        in.getLong(),
                        Arrays.copyOfRange(message, HEADER_BYTES, message.length)));
    }

    /** With its length in front. */
    @SuppressWarnings("EnumOrdinal")
    ByteBuffer toWire() {
        return ByteBuffer.allocate(Integer.BYTES + HEADER_BYTES + body.length)
                .putInt(HEADER_BYTES + body.length)
                .put((byte) kind.ordinal())
                .putLong(exchange)
                .putLong(number)
                .put(body)
                .flip();
    }
}
