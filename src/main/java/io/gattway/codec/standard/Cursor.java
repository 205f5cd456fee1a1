package io.gattway.codec.standard;

import io.gattway.codec.Findings;
import io.gattway.codec.Format;
import io.gattway.codec.Meaning;
import io.gattway.codec.NumberFormat;
import io.gattway.codec.Quantity;
import io.gattway.codec.Range;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Walks through a value, and collects its fields. It leaves out a number that its {@link Quantity} cannot be. */
final class Cursor {

    private static final MathContext CONVERTED = new MathContext(6);

    /** Those of our own layouts, which are few and are asked for on every value. */
    private static final Map<String, BigDecimal> STEPS = new ConcurrentHashMap<>();

    private final Bytes bytes;
    private final Findings findings;
    /** By size, where the first field of that size would be that the flags deny. */
    private final Map<Integer, Integer> denied = new HashMap<>();

    private int position;
    private boolean flagged;

    private Cursor(Bytes bytes, Findings findings) {
        this.bytes = bytes;
        this.findings = findings;
    }

    static Meaning decode(Bytes bytes, Consumer<Cursor> layout) {
        return decode(bytes, layout, new Findings());
    }

    /** For a caller who wants to know more than the meaning. */
    static Meaning decode(Bytes bytes, Consumer<Cursor> layout, Findings findings) {
        var cursor = new Cursor(bytes, findings);
        try {
            layout.accept(cursor);
        } catch (CutOff e) {
            // A device that has left out a field may have left out any, so none can be trusted.
            return cursor.flagged
                    ? new Meaning(
                            null,
                            "The value ends after %d bytes, and its flags promise more.".formatted(bytes.length()))
                    : cursor.endWith(
                            "The value ends after %d bytes, where more should follow.".formatted(bytes.length()));
        } catch (GattException e) {
            return cursor.endWith(e.detail());
        }
        int doubtful = cursor.denied.getOrDefault(cursor.remaining(), cursor.position);
        return doubtful < cursor.position ? decodeBefore(doubtful, bytes, layout) : cursor.findings.meaning();
    }

    private static Meaning decodeBefore(int end, Bytes bytes, Consumer<Cursor> layout) {
        var cursor = new Cursor(bytes.slice(0, end), new Findings());
        try {
            layout.accept(cursor);
        } catch (CutOff expected) {
            // The fields so far are the ones that we want.
        }
        return cursor.endWith(
                "What follows the first %d bytes is left out, as the value seems to hold a field there that its flags deny."
                        .formatted(end));
    }

    static boolean has(int flags, int bit) {
        return (flags >>> bit & 1) == 1;
    }

    static Range range(String min, String max) {
        return new Range(new BigDecimal(min), new BigDecimal(max));
    }

    Bytes value() {
        return bytes;
    }

    int remaining() {
        return bytes.length() - position;
    }

    /** Reads flags that say which fields follow. From here on, a value that ends early gives no field at all. */
    int flags(String format) {
        int flags = bits(format);
        flagged = true;
        return flags;
    }

    /** Says that all that the flags promise has come, and that an open-ended run follows. */
    void tail() {
        flagged = false;
    }

    /**
     * Whether an optional field of so many bytes is here. Some devices send one that their flags deny, so if the value
     * turns out too long by just this size, the fields from here on are left out.
     */
    boolean optional(int flags, int bit, int size) {
        if (!has(flags, bit)) {
            denied.putIfAbsent(size, position);
        }
        return has(flags, bit);
    }

    /** Ends the walk unless so many bytes are left. */
    void expect(int count) {
        if (count > remaining()) {
            throw new CutOff();
        }
    }

    Bytes take(int count) {
        expect(count);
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

    /** Empty also if it has these bits. */
    Optional<BigDecimal> number(String format, long unavailable) {
        NumberFormat type = NumberFormat.of(format);
        long bits = rawBits(type);
        return bits == unavailable ? Optional.empty() : type.number(bits);
    }

    void field(String name, String format) {
        number(format).ifPresent(number -> put(name, number));
    }

    void field(String name, String format, String step) {
        number(format).ifPresent(number -> put(name, number.multiply(stepOf(step))));
    }

    /** A field that is left out if it has these bits. */
    void field(String name, String format, String step, long unavailable) {
        number(format, unavailable).ifPresent(number -> put(name, number.multiply(stepOf(step))));
    }

    /** A field in another unit than ours. */
    void converted(String name, Optional<BigDecimal> number, double factor) {
        number.ifPresent(value -> put(name, convert(value, factor)));
    }

    /** The digits that a conversion adds mean nothing, and are dropped. */
    static BigDecimal convert(BigDecimal number, double factor) {
        return number.multiply(BigDecimal.valueOf(factor), CONVERTED);
    }

    void fahrenheit(String name, Optional<BigDecimal> degrees) {
        converted(name, degrees.map(number -> number.subtract(BigDecimal.valueOf(32))), 5.0 / 9);
    }

    void text(String name, int size) {
        Bytes text = take(size);
        try {
            Format.Textual.UTF8.decode(text).ifPresent(found -> put(name, found));
        } catch (GattException e) {
            refuse(name, "it is not UTF-8");
        }
    }

    /** Puts the word at that place. An empty one stands for a reserved number. */
    void word(String name, int number, String... words) {
        if (number < words.length && !words[number].isEmpty()) {
            put(name, words[number]);
        } else {
            refuse(name, number + " has no known meaning");
        }
    }

    /** A name that is taken gets a number, from 2. */
    void put(String name, Object value) {
        findings.put(findings.claim(name), value);
    }

    void put(String name, long number) {
        put(name, BigDecimal.valueOf(number));
    }

    void put(String name, BigDecimal number) {
        Quantity.named(name)
                .ifPresentOrElse(
                        quantity -> put(name, number, quantity.possible()),
                        () -> findings.put(findings.claim(name), number));
    }

    /** For a field that has a range of its own. */
    void put(String name, BigDecimal number, Range range) {
        if (range.contains(number)) {
            findings.put(findings.claim(name), number);
        } else {
            findings.impossible(findings.claim(name), number, range);
        }
    }

    /** Takes the name and gives no field, so that the next of its kind keeps its number. */
    void omit(String name) {
        findings.claim(name);
    }

    void refuse(String name, String reason) {
        findings.problem("%s is left out, as %s.".formatted(findings.claim(name), reason));
    }

    private Meaning endWith(String problem) {
        findings.problem(problem);
        return findings.meaning();
    }

    private static BigDecimal stepOf(String text) {
        return STEPS.computeIfAbsent(text, BigDecimal::new);
    }

    private long rawBits(NumberFormat type) {
        return type.bitsOf(take(type.size()));
    }

    private static final class CutOff extends RuntimeException {

        private static final long serialVersionUID = 1;

        CutOff() {
            super(null, null, false, false);
        }
    }
}
