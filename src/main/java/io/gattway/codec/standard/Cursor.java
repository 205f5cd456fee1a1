package io.gattway.codec.standard;

import io.gattway.codec.Findings;
import io.gattway.codec.Meaning;
import io.gattway.codec.NumberFormat;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import java.util.function.Consumer;

/** Walks through a value, and collects its fields. */
final class Cursor {

    private static final MathContext CONVERTED = new MathContext(6);

    private final Bytes bytes;
    private final Findings findings = new Findings();
    private int position;

    private Cursor(Bytes bytes) {
        this.bytes = bytes;
    }

    static Meaning decode(Bytes bytes, Consumer<Cursor> layout) {
        var cursor = new Cursor(bytes);
        layout.accept(cursor);
        return cursor.findings.meaning();
    }

    int remaining() {
        return bytes.length() - position;
    }

    Bytes take(int count) {
        if (count > remaining()) {
            throw GattException.invalid(
                    "The value ends after %d bytes, where more should follow.".formatted(bytes.length()));
        }
        position += count;
        return bytes.slice(position - count, position);
    }

    int bits(String format) {
        return (int) rawBits(NumberFormat.of(format));
    }

    /** Empty where the format itself says "not available". */
    Optional<BigDecimal> number(String format) {
        NumberFormat type = NumberFormat.of(format);
        return type.number(rawBits(type));
    }

    void field(String name, String format) {
        field(name, format, "1");
    }

    void field(String name, String format, String step) {
        number(format).ifPresent(number -> put(name, number.multiply(new BigDecimal(step))));
    }

    /** A field that is left out if it has these bits. */
    void field(String name, String format, String step, long unavailable) {
        NumberFormat type = NumberFormat.of(format);
        long bits = rawBits(type);
        type.number(bits)
                .filter(number -> bits != unavailable)
                .ifPresent(number -> put(name, number.multiply(new BigDecimal(step))));
    }

    /** A field in another unit than ours. The digits that the conversion adds mean nothing, and are dropped. */
    void converted(String name, Optional<BigDecimal> number, double factor) {
        number.ifPresent(value -> put(name, value.multiply(BigDecimal.valueOf(factor), CONVERTED)));
    }

    /** A Date Time: the device's own clock, with no zone. Zeros mean that it does not know. */
    Optional<LocalDateTime> dateTime() {
        int year = bits("u16");
        byte[] rest = take(5).toArray();
        try {
            return year == 0 || rest[0] == 0 || rest[1] == 0
                    ? Optional.empty()
                    : Optional.of(LocalDateTime.of(year, rest[0], rest[1], rest[2], rest[3], rest[4]));
        } catch (DateTimeException e) {
            throw GattException.invalid("The value holds a date or time that does not exist.");
        }
    }

    /** A name that is taken gets a number, from 2. */
    void put(String name, Object value) {
        findings.put(
                findings.claim(name),
                value instanceof LocalDateTime time ? DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time) : value);
    }

    /** Puts the word at that place, or else the number. */
    void word(String name, int number, String... words) {
        put(name, number < words.length && !words[number].isEmpty() ? words[number] : String.valueOf(number));
    }

    static boolean has(int flags, int bit) {
        return (flags >>> bit & 1) == 1;
    }

    private long rawBits(NumberFormat type) {
        return type.bitsOf(take(type.size()));
    }
}
