package io.gattway.codec.expression;

import io.gattway.codec.NumberFormat;
import io.gattway.codec.expression.Expression.Term;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Text;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * A function that an expression can call.
 *
 * @param call makes the term of a call from those of its arguments
 */
record Builtin(int arity, boolean readsPacket, Function<List<Term>, Term> call) {

    static final String IF = "if";

    private static final Map<String, Builtin> BY_NAME = Map.of(
            IF,
            new Builtin(
                    3,
                    false,
                    given -> scope -> given.get(Operator.holds(given.get(0), scope) ? 1 : 2)
                            .evaluate(scope)),
            "floor",
            unary(number -> number.setScale(0, RoundingMode.FLOOR)),
            "abs",
            unary(BigDecimal::abs),
            "round",
            binary(Arithmetic::round),
            "min",
            binary(BigDecimal::min),
            "max",
            binary(BigDecimal::max),
            "pow",
            binary(Arithmetic::power),
            "signed",
            binary(Arithmetic::signed),
            "bits",
            new Builtin(
                    2,
                    true,
                    given -> scope -> bits(
                            scope, given.get(0).evaluate(scope), given.get(1).evaluate(scope))));

    static Optional<Builtin> named(String name) {
        return Optional.ofNullable(BY_NAME.get(name))
                .or(() -> NumberFormat.named(name).map(Builtin::reader))
                .or(() -> Text.findConstant(Checksum.class, name).map(Builtin::checksum));
    }

    private static Builtin unary(UnaryOperator<BigDecimal> function) {
        return new Builtin(
                1, false, given -> scope -> function.apply(given.get(0).evaluate(scope)));
    }

    private static Builtin binary(BinaryOperator<BigDecimal> function) {
        return new Builtin(2, false, given -> Operator.apply(function, given.get(0), given.get(1)));
    }

    private static Builtin reader(NumberFormat format) {
        return new Builtin(1, true, given -> scope -> {
            Bytes bytes = scope.bytesAt(Arithmetic.small(given.get(0).evaluate(scope)), format.size());
            return Arithmetic.bounded(format.number(format.bitsOf(bytes)).orElseThrow(Arithmetic::noResult));
        });
    }

    private static Builtin checksum(Checksum checksum) {
        return new Builtin(2, true, given -> scope -> {
            int from = scope.indexOf(Arithmetic.small(given.get(0).evaluate(scope)));
            int to = scope.indexOf(Arithmetic.small(given.get(1).evaluate(scope)));
            Bytes bytes = scope.bytesAt(from, to - from);
            scope.spend(bytes.length());
            return BigDecimal.valueOf(checksum.of(bytes));
        });
    }

    private static BigDecimal bits(PacketScope scope, BigDecimal firstBit, BigDecimal bitCount) {
        int first = Arithmetic.between(0, Integer.MAX_VALUE - Long.SIZE, firstBit);
        int count = Arithmetic.between(1, Long.SIZE, bitCount);
        int skipped = first % Byte.SIZE;
        Bytes bytes = scope.bytesAt(first / Byte.SIZE, (skipped + count + Byte.SIZE - 1) / Byte.SIZE);
        long number = 0;
        for (int i = 0; i < count; i++) {
            int bit = skipped + i;
            number |= (long) (bytes.at(bit / Byte.SIZE) >>> (bit % Byte.SIZE) & 1) << i;
        }
        return number < 0 ? new BigDecimal(Long.toUnsignedString(number)) : BigDecimal.valueOf(number);
    }
}
