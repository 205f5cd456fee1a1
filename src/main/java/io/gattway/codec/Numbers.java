package io.gattway.codec;

import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import tools.jackson.databind.JsonNode;

/** Exact arithmetic on readings, so that 2150 hundredths print as 21.5. It is not offered to users. */
public final class Numbers {

    /** Beyond this no format holds a number, and arithmetic on it could take minutes. */
    private static final int MAX_SCALE = 400;

    /** A double prints a number of so few digits as it is, and nearly every reading is one. */
    private static final int FEW_DIGITS = 10;

    private Numbers() {}

    /** The simplest type that prints the number plainly, and with every digit. */
    public static Number plain(BigDecimal number) {
        if (number.scale() >= 0 && number.scale() <= FEW_DIGITS && number.precision() <= FEW_DIGITS) {
            double near = number.doubleValue();
            return near == Math.rint(near) ? (Number) (long) near : (Number) near;
        }
        BigDecimal bare = number.stripTrailingZeros();
        if (bare.scale() > 0 || bare.precision() - bare.scale() > 20) {
            double nearest = bare.doubleValue();
            return Double.isFinite(nearest) && BigDecimal.valueOf(nearest).compareTo(bare) == 0
                    ? (Number) nearest
                    : bare;
        }
        BigInteger whole = bare.toBigInteger();
        return whole.bitLength() < Long.SIZE ? whole.longValue() : whole;
    }

    public static BigDecimal of(JsonNode value) {
        if (!value.isNumber()) {
            throw GattException.invalid("It must be a number.");
        }
        return bounded(value.decimalValue());
    }

    public static BigDecimal parse(String text) {
        try {
            return bounded(new BigDecimal(text));
        } catch (NumberFormatException e) {
            throw GattException.invalid(Text.quote(text) + " is not a number.");
        }
    }

    /** How many steps of this size make the number. It is never rounded. */
    public static BigDecimal steps(BigDecimal number, BigDecimal step) {
        BigDecimal[] quotient = number.divideAndRemainder(step);
        if (quotient[1].signum() != 0) {
            throw GattException.invalid("It must be a multiple of %s.".formatted(step.toPlainString()));
        }
        return quotient[0];
    }

    private static BigDecimal bounded(BigDecimal number) {
        if (number.scale() > MAX_SCALE || number.scale() < -MAX_SCALE) {
            throw GattException.invalid("It is too large or too fine for any format.");
        }
        return number;
    }
}
