package io.gattway.codec.layout;

import io.gattway.codec.expression.Expression;
import io.gattway.codec.expression.PacketScope;
import io.gattway.codec.expression.Undefined;
import io.gattway.gatt.Bytes;
import java.util.List;

/** A run of records that fills the rest of a packet. {@code length} and {@code layouts} see one record. */
public record Records(Expression offset, Expression length, List<Layout> layouts) {

    void decode(PacketScope scope, Decoding decoding) {
        Bytes packet = scope.packet();
        try {
            int start = scope.indexOf(offset.evaluateWhole(scope));
            while (start < packet.length()) {
                scope.spend(1);
                int size = length.evaluateWhole(scope.over(packet.from(start)));
                if (size <= 0) {
                    decoding.findings().problem("The record at byte %d has no length.".formatted(start));
                    return;
                }
                Layout.decodeFirst(layouts, scope.over(scope.bytesAt(start, size)), decoding);
                start += size;
            }
        } catch (Undefined e) {
            decoding.undefined("The last record", e);
        }
    }
}
