package io.gattway.codec.layout;

import io.gattway.codec.NumberFormat;
import io.gattway.codec.Numbers;
import io.gattway.codec.Range;
import io.gattway.codec.expression.Expression;
import io.gattway.codec.expression.PacketScope;
import io.gattway.gatt.GattException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * How the number in a packet becomes a field's value, and back.
 *
 * @param values what each number stands for: all words, all booleans or all numbers. Empty if it stands for itself.
 */
public record Conversion(
        BigDecimal scale,
        BigDecimal add,
        @Nullable Expression formula,
        boolean isFlag,
        Map<BigDecimal, Object> values,
        @Nullable Range range) {

    private static final int DIGITS = 6;

    /** What later expressions see of a field, and what is shown. */
    record Value(BigDecimal number, Object shown) {}

    public static Conversion scaled(BigDecimal scale, boolean isFlag) {
        return new Conversion(scale, BigDecimal.ZERO, null, isFlag, Map.of(), null);
    }

    /** {@code raw} is absent for a field that is only computed. Fails with the reason if the value is impossible. */
    Value decode(@Nullable BigDecimal raw, PacketScope scope) {
        BigDecimal number = raw == null ? BigDecimal.ZERO : raw.multiply(scale).add(add);
        Object shown = number;
        if (formula != null) {
            if (raw != null) {
                scope.define(Expression.RAW, number);
            }
            number = formula.evaluate(scope);
            shown = rounded(number);
        }
        if (isFlag) {
            boolean set = number.signum() != 0;
            return new Value(set ? BigDecimal.ONE : BigDecimal.ZERO, set);
        }
        if (!values.isEmpty()) {
            shown = values.get(number.stripTrailingZeros());
            if (shown == null) {
                throw GattException.invalid("%s has no known meaning".formatted(Numbers.plain(rounded(number))));
            }
            number = shown instanceof BigDecimal listed ? listed : number;
        }
        if (range != null && shown instanceof BigDecimal result && !range.contains(result)) {
            throw GattException.invalid("%s is not %s".formatted(Numbers.plain(result), range));
        }
        return new Value(number, shown instanceof BigDecimal result ? Numbers.plain(result) : shown);
    }

    /** The values that these numbers in a packet stand for. */
    public Range scaled(Range raw) {
        BigDecimal first = raw.min().multiply(scale).add(add);
        BigDecimal last = raw.max().multiply(scale).add(add);
        return new Range(first.min(last), first.max(last));
    }

    /** The digits that a division adds mean nothing. */
    private static BigDecimal rounded(BigDecimal number) {
        if (number.scale() <= DIGITS || number.stripTrailingZeros().scale() <= DIGITS) {
            return number;
        }
        return number.round(new MathContext(Math.max(DIGITS, number.precision() - number.scale())));
    }

    /** The number that a caller's value stands for, before {@link #unscaled}. */
    BigDecimal accept(JsonNode value) {
        if (isFlag) {
            if (!value.isBoolean()) {
                throw GattException.invalid("It must be true or false.");
            }
            return value.asBoolean() ? BigDecimal.ONE : BigDecimal.ZERO;
        }
        if (range != null && value.isNumber() && !range.contains(Numbers.of(value))) {
            throw GattException.invalid("It must be " + range + ".");
        }
        return values.isEmpty() ? Numbers.of(value) : keyOf(value);
    }

    BigDecimal unscaled(BigDecimal number, NumberFormat format) {
        BigDecimal scaled = number.subtract(add);
        if (!format.isInteger()) {
            return scaled.divide(scale, MathContext.DECIMAL128);
        }
        if (add.signum() != 0 && scaled.remainder(scale).signum() != 0) {
            throw GattException.invalid(
                    "It must be %s plus a multiple of %s.".formatted(add.toPlainString(), scale.toPlainString()));
        }
        return Numbers.steps(scaled, scale);
    }

    private BigDecimal keyOf(JsonNode value) {
        return values.entrySet().stream()
                .filter(entry -> is(entry.getValue(), value))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseThrow(() -> GattException.invalid("It must be one of "
                        + choices().stream().map(Object::toString).collect(Collectors.joining(", ")) + "."));
    }

    private static boolean is(Object listed, JsonNode value) {
        if (listed instanceof BigDecimal number) {
            return value.isNumber() && number.compareTo(Numbers.of(value)) == 0;
        }
        return listed instanceof Boolean flag
                ? value.isBoolean() && flag == value.asBoolean()
                : value.isString() && listed.equals(value.asString());
    }

    /** The values that it can have, if they are listed. */
    public List<Object> choices() {
        return values.values().stream()
                .map(listed -> listed instanceof BigDecimal number ? Numbers.plain(number) : listed)
                .distinct()
                .toList();
    }
}
