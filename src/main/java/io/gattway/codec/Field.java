package io.gattway.codec;

import static java.util.Objects.requireNonNull;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * One named value within a characteristic or a broadcast.
 *
 * @param mask the bits of an integer that belong to it, all next to each other; 0 for all
 * @param isFlag whether it is a boolean, which is true if any of its bits is set
 */
record Field(
        String name,
        int offset,
        Format format,
        long mask,
        boolean isFlag,
        BigDecimal scale,
        @Nullable String unit) {

    /** The format codes of the Presentation Format descriptor (Assigned Numbers, 2.4.1). */
    private static final Map<Integer, String> PRESENTATION = Map.ofEntries(
            Map.entry(0x01, "u8"),
            Map.entry(0x02, "u8"),
            Map.entry(0x03, "u8"),
            Map.entry(0x04, "u8"),
            Map.entry(0x05, "u16"),
            Map.entry(0x06, "u16"),
            Map.entry(0x07, "u24"),
            Map.entry(0x08, "u32"),
            Map.entry(0x09, "u48"),
            Map.entry(0x0a, "u64"),
            Map.entry(0x0c, "i8"),
            Map.entry(0x0d, "i16"),
            Map.entry(0x0e, "i16"),
            Map.entry(0x0f, "i24"),
            Map.entry(0x10, "i32"),
            Map.entry(0x11, "i48"),
            Map.entry(0x12, "i64"),
            Map.entry(0x14, "f32"),
            Map.entry(0x15, "f64"),
            Map.entry(0x16, "sfloat"),
            Map.entry(0x17, "medfloat32"),
            Map.entry(0x19, "utf8"));
    /** The formats among them that fill only part of their bytes. */
    private static final Map<Integer, Long> PRESENTATION_MASKS =
            Map.of(0x01, 0x1L, 0x02, 0x3L, 0x03, 0xfL, 0x05, 0xfffL, 0x0d, 0xfffL);

    private static final int PRESENTATION_LENGTH = 7;

    /** The one field that a Presentation Format descriptor describes, if we know its format. */
    static Optional<Field> presentedAs(Bytes descriptor) {
        byte[] bytes = descriptor.toArray();
        if (bytes.length != PRESENTATION_LENGTH || !PRESENTATION.containsKey((int) bytes[0])) {
            return Optional.empty();
        }
        int code = bytes[0];
        Format format = Format.parse(requireNonNull(PRESENTATION.get(code)));
        // The exponent applies to integers only.
        BigDecimal scale = BigDecimal.ONE.scaleByPowerOfTen(
                format instanceof NumberFormat number && number.isInteger() && code != 0x01 ? bytes[1] : 0);
        return Optional.of(
                new Field("value", 0, format, PRESENTATION_MASKS.getOrDefault(code, 0L), code == 0x01, scale, null));
    }

    Optional<Object> decode(Bytes value) {
        int end = format instanceof NumberFormat number ? offset + number.size() : Math.max(offset, value.length());
        if (end > value.length()) {
            throw GattException.invalid(
                    "The value ends after %d bytes, before the end of %s.".formatted(value.length(), name));
        }
        if (!(format instanceof NumberFormat number)) {
            return format.decode(value.from(offset));
        }
        long bits = number.bitsOf(value.slice(offset, end));
        Optional<BigDecimal> raw = mask == 0
                ? number.number(bits)
                : Optional.of(number.integer((bits & mask) >>> Long.numberOfTrailingZeros(mask), Long.bitCount(mask)));
        return raw.map(found -> isFlag ? (Object) (found.signum() != 0) : Numbers.plain(found.multiply(scale)));
    }

    /** Its own bytes, with zeros where other fields have their bits. */
    Bytes encode(JsonNode value) {
        if (!(format instanceof NumberFormat number)) {
            return format.encode(value);
        }
        if (isFlag && !value.isBoolean()) {
            throw GattException.invalid("It must be true or false.");
        }
        BigDecimal given = Numbers.of(isFlag ? JsonNodeFactory.instance.numberNode(value.asBoolean() ? 1 : 0) : value);
        BigDecimal raw = number.isInteger() ? Numbers.steps(given, scale) : given.divide(scale, MathContext.DECIMAL128);
        return number.bytesOf(
                mask == 0
                        ? number.bitsFor(raw)
                        : number.integerBits(raw, Long.bitCount(mask)) << Long.numberOfTrailingZeros(mask));
    }
}
