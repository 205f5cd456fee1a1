package io.gattway.codec;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** A number in a fixed count of bytes. It is not offered to users. */
public record NumberFormat(Kind kind, int size, boolean bigEndian) implements Format {

    public enum Kind {
        UNSIGNED,
        SIGNED,
        IEEE_754,
        /** SFLOAT and FLOAT: a decimal exponent in the top 4 or 8 bits, and a mantissa below it. */
        IEEE_11073
    }

    private static final Pattern NAME =
            Pattern.compile("(?:(u|uint)|(i|s|int|sint)|(f|float)|medfloat)(8|16|24|32|40|48|56|64)(le|be)?");
    /** The mantissas at each end of the range that, with exponent 0, mean NaN, infinite or no resolution. */
    private static final int RESERVED_MANTISSAS = 2;

    private static final Map<String, NumberFormat> BY_NAME = new ConcurrentHashMap<>();

    public static Optional<NumberFormat> named(String name) {
        Matcher parts = NAME.matcher(name.equals("sfloat") ? "medfloat16" : name);
        if (!parts.matches()) {
            return Optional.empty();
        }
        int size = Integer.parseInt(parts.group(4)) / Byte.SIZE;
        Kind kind = parts.group(1) != null
                ? Kind.UNSIGNED
                : parts.group(2) != null ? Kind.SIGNED : parts.group(3) != null ? Kind.IEEE_754 : Kind.IEEE_11073;
        boolean exists = switch (kind) {
            case IEEE_754 -> size == 4 || size == 8;
            case IEEE_11073 -> size == 2 || size == 4;
            default -> true;
        };
        return exists ? Optional.of(new NumberFormat(kind, size, "be".equals(parts.group(5)))) : Optional.empty();
    }

    /** For the names in our own layouts, which are few and are asked for on every value. */
    public static NumberFormat of(String name) {
        return BY_NAME.computeIfAbsent(name, known -> named(known).orElseThrow());
    }

    public boolean isInteger() {
        return kind == Kind.UNSIGNED || kind == Kind.SIGNED;
    }

    @Override
    public Optional<Object> decode(Bytes bytes) {
        return number(bitsOf(bytes)).map(Numbers::plain);
    }

    @Override
    public Bytes encode(JsonNode value) {
        return bytesOf(bitsFor(Numbers.of(value)));
    }

    public long bitsOf(Bytes bytes) {
        if (bytes.length() != size) {
            throw GattException.invalid(
                    "The format takes %d bytes, and the value has %d.".formatted(size, bytes.length()));
        }
        long bits = 0;
        for (int i = 0; i < size; i++) {
            bits = bits << Byte.SIZE | bytes.at(bigEndian ? i : size - 1 - i);
        }
        return bits;
    }

    public Bytes bytesOf(long bits) {
        byte[] array = new byte[size];
        for (int i = 0; i < size; i++) {
            array[bigEndian ? size - 1 - i : i] = (byte) (bits >>> (Byte.SIZE * i));
        }
        return Bytes.of(array);
    }

    public Optional<BigDecimal> number(long bits) {
        return switch (kind) {
            case UNSIGNED, SIGNED -> Optional.of(integer(bits, size * Byte.SIZE));
            case IEEE_754 -> {
                Number real =
                        size == 4 ? (Number) Float.intBitsToFloat((int) bits) : (Number) Double.longBitsToDouble(bits);
                yield Double.isFinite(real.doubleValue())
                        ? Optional.of(new BigDecimal(real.toString()))
                        : Optional.empty();
            }
            case IEEE_11073 -> {
                long mantissa = signed(bits, mantissaBits());
                int exponent = (int) signed(bits >>> mantissaBits(), size * 2);
                yield isReserved(mantissa, exponent)
                        ? Optional.empty()
                        : Optional.of(BigDecimal.valueOf(mantissa, -exponent));
            }
        };
    }

    public long bitsFor(BigDecimal number) {
        return switch (kind) {
            case UNSIGNED, SIGNED -> integerBits(number, size * Byte.SIZE);
            case IEEE_754 -> {
                double nearest = size == 4 ? number.floatValue() : number.doubleValue();
                if (!Double.isFinite(nearest) || (nearest == 0 && number.signum() != 0)) {
                    throw GattException.invalid("It is outside the range of the format.");
                }
                yield size == 4 ? Float.floatToIntBits(number.floatValue()) : Double.doubleToLongBits(nearest);
            }
            case IEEE_11073 -> medicalBits(number);
        };
    }

    /** The integer in the lowest {@code width} bits. */
    public BigDecimal integer(long bits, int width) {
        return kind == Kind.SIGNED
                ? BigDecimal.valueOf(signed(bits, width))
                : bits >= 0 ? BigDecimal.valueOf(bits) : new BigDecimal(Long.toUnsignedString(bits));
    }

    public Range integersOf(int width) {
        var limit = new BigDecimal(BigInteger.ONE.shiftLeft(kind == Kind.SIGNED ? width - 1 : width));
        return new Range(kind == Kind.SIGNED ? limit.negate() : BigDecimal.ZERO, limit.subtract(BigDecimal.ONE));
    }

    public long integerBits(BigDecimal number, int width) {
        BigDecimal whole = Numbers.steps(number, BigDecimal.ONE);
        Range fitting = integersOf(width);
        if (!fitting.contains(whole)) {
            throw GattException.invalid(
                    "It does not fit: the bytes hold %s to %s.".formatted(fitting.min(), fitting.max()));
        }
        return whole.longValue() & (-1L >>> (Long.SIZE - width));
    }

    private long medicalBits(BigDecimal number) {
        int limit = 1 << (size * 2 - 1);
        // Exponent 0 is tried first, then the others by how far from it they are.
        for (int exponent : IntStream.range(-limit, limit)
                .boxed()
                .sorted(Comparator.comparingInt(Math::abs))
                .toList()) {
            BigDecimal mantissa = number.movePointLeft(exponent).stripTrailingZeros();
            if (mantissa.scale() <= 0
                    && mantissa.toBigInteger().bitLength() < mantissaBits()
                    && !isReserved(mantissa.longValue(), exponent)) {
                return (long) exponent << mantissaBits() | (mantissa.longValue() & ((1L << mantissaBits()) - 1));
            }
        }
        throw GattException.invalid("It has more digits than the format holds.");
    }

    private int mantissaBits() {
        return size * 6;
    }

    private boolean isReserved(long mantissa, int exponent) {
        return exponent == 0 && Math.abs(mantissa) >= (1L << (mantissaBits() - 1)) - RESERVED_MANTISSAS;
    }

    private static long signed(long bits, int width) {
        return bits << (Long.SIZE - width) >> (Long.SIZE - width);
    }
}
