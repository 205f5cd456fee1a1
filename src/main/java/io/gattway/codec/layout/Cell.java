package io.gattway.codec.layout;

import io.gattway.codec.NumberFormat;
import io.gattway.codec.Range;
import io.gattway.codec.expression.Expression;
import io.gattway.codec.expression.PacketScope;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.Set;

/**
 * Where a number is in a packet.
 *
 * @param mask the bits of an integer that belong to it, all next to each other; 0 for all
 * @param unavailable the bits, shifted down, that mean "not available"
 */
public record Cell(Expression offset, NumberFormat format, long mask, Set<Long> unavailable) {

    /** Whether it is all of a value that holds nothing else. */
    boolean isWhole() {
        return mask == 0 && offset.isConstant() && offset.evaluateWhole(new PacketScope(Bytes.EMPTY)) == 0;
    }

    /** Those that its bits can hold. Empty for a float. */
    public Optional<Range> wholeNumbers() {
        return format.isInteger()
                ? Optional.of(format.integersOf(mask == 0 ? format.size() * Byte.SIZE : Long.bitCount(mask)))
                : Optional.empty();
    }

    /** The item at this index of a list that starts here. Empty if it is not available. */
    Optional<BigDecimal> read(PacketScope scope, int index) {
        int start = scope.indexOf(offset.evaluateWhole(scope));
        long bits = format.bitsOf(scope.bytesAt(start + index * format.size(), format.size()));
        long own = mask == 0 ? bits : (bits & mask) >>> Long.numberOfTrailingZeros(mask);
        if (unavailable.contains(own)) {
            return Optional.empty();
        }
        return mask == 0 ? format.number(own) : Optional.of(format.integer(own, Long.bitCount(mask)));
    }

    /** The scope's packet with this number in it, made longer if need be. All other bits stay. */
    Bytes write(PacketScope scope, BigDecimal number) {
        long own = mask == 0 ? format.bitsFor(number) : format.integerBits(number, Long.bitCount(mask));
        if (unavailable.contains(own)) {
            throw GattException.invalid("To the device, that means \"not available\".");
        }
        int start = Splice.startOf(offset, scope);
        Bytes packet = Splice.padded(scope.packet(), start + format.size());
        long others = mask == 0 ? 0 : format.bitsOf(packet.slice(start, start + format.size())) & ~mask;
        return Splice.into(
                packet, start, format.bytesOf(others | own << (mask == 0 ? 0 : Long.numberOfTrailingZeros(mask))));
    }
}
