package io.gattway.codec.layout;

import io.gattway.codec.expression.Expression;
import io.gattway.codec.expression.PacketScope;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import java.util.Arrays;

/** Puts bytes into a packet that is being made. */
final class Splice {

    private Splice() {}

    /** Unlike in a read, it may lie past the end. */
    static int startOf(Expression offset, PacketScope scope) {
        int start = offset.evaluateWhole(scope);
        return start < 0 ? scope.indexOf(start) : requireFits(start);
    }

    static Bytes padded(Bytes packet, int length) {
        return packet.length() >= length ? packet : Bytes.of(Arrays.copyOf(packet.toArray(), requireFits(length)));
    }

    static Bytes into(Bytes packet, int start, Bytes part) {
        int end = start + part.length();
        Bytes whole = padded(packet, end);
        return whole.slice(0, start).concat(part).concat(whole.from(end));
    }

    private static int requireFits(int length) {
        if (length > Frame.MAX_LENGTH) {
            throw ErrorCode.VALUE_TOO_LONG.because("It would take more than %d bytes.".formatted(Frame.MAX_LENGTH));
        }
        return length;
    }
}
