package io.gattway.codec.expression;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.BinaryOperator;

/** Decimal arithmetic in which no number grows beyond a bound, so that no step can take long. */
final class Arithmetic {

    static final MathContext PRECISION = MathContext.DECIMAL128;

    private static final int MAX_DIGITS = 30;
    private static final int MAX_SHIFT = 128;

    private Arithmetic() {}

    static BigDecimal bounded(BigDecimal number) {
        int magnitude = number.precision() - number.scale();
        if (number.signum() == 0 || magnitude < -MAX_DIGITS) {
            return BigDecimal.ZERO;
        }
        if (magnitude > MAX_DIGITS) {
            throw noResult();
        }
        return number;
    }

    static BigDecimal truth(boolean holds) {
        return holds ? BigDecimal.ONE : BigDecimal.ZERO;
    }

    static BigDecimal divide(BigDecimal dividend, BigDecimal divisor) {
        return dividend.divide(nonZero(divisor), PRECISION);
    }

    /** It has the divisor's sign, so that a negated checksum comes out as its byte. */
    static BigDecimal modulo(BigDecimal dividend, BigDecimal divisor) {
        return dividend.subtract(
                dividend.divide(nonZero(divisor), 0, RoundingMode.FLOOR).multiply(divisor));
    }

    static BigDecimal power(BigDecimal base, BigDecimal exponent) {
        double result = Math.pow(base.doubleValue(), exponent.doubleValue());
        if (!Double.isFinite(result)) {
            throw noResult();
        }
        return BigDecimal.valueOf(result);
    }

    static BinaryOperator<BigDecimal> bitwise(BinaryOperator<BigInteger> operator) {
        return (left, right) -> new BigDecimal(operator.apply(whole(left), whole(right)));
    }

    static BigDecimal shiftLeft(BigDecimal number, BigDecimal bits) {
        return new BigDecimal(whole(number).shiftLeft(between(0, MAX_SHIFT, bits)));
    }

    static BigDecimal shiftRight(BigDecimal number, BigDecimal bits) {
        return new BigDecimal(whole(number).shiftRight(between(0, MAX_SHIFT, bits)));
    }

    static BigDecimal signed(BigDecimal number, BigDecimal width) {
        int unused = Long.SIZE - between(1, Long.SIZE, width);
        return BigDecimal.valueOf(whole(number).longValue() << unused >> unused);
    }

    static BigDecimal round(BigDecimal number, BigDecimal decimals) {
        return number.setScale(between(-MAX_DIGITS, MAX_DIGITS, decimals), RoundingMode.HALF_UP);
    }

    static int between(int min, int max, BigDecimal number) {
        int value = small(number);
        if (value < min || value > max) {
            throw noResult();
        }
        return value;
    }

    static int small(BigDecimal number) {
        try {
            return number.intValueExact();
        } catch (ArithmeticException e) {
            throw noResult();
        }
    }

    private static BigInteger whole(BigDecimal number) {
        try {
            return number.toBigIntegerExact();
        } catch (ArithmeticException e) {
            throw noResult();
        }
    }

    private static BigDecimal nonZero(BigDecimal divisor) {
        if (divisor.signum() == 0) {
            throw noResult();
        }
        return divisor;
    }

    static Undefined noResult() {
        return new Undefined(Undefined.Reason.NO_RESULT);
    }
}
