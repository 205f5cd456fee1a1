package io.gattway.codec.layout;

import io.gattway.codec.Format;
import io.gattway.codec.NumberFormat;
import io.gattway.codec.expression.Expression;
import io.gattway.gatt.Bytes;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The Presentation Format descriptor. */
public final class Presentation {

    /** Its format codes (Assigned Numbers, 2.4.1). */
    private static final Map<Integer, String> FORMATS = Map.ofEntries(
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
    private static final Map<Integer, Long> MASKS =
            Map.of(0x01, 0x1L, 0x02, 0x3L, 0x03, 0xfL, 0x05, 0xfffL, 0x0d, 0xfffL);

    private static final int BOOLEAN = 0x01;
    private static final int LENGTH = 7;
    private static final Expression START = Expression.constant(0);

    private Presentation() {}

    /** The one field that a descriptor with this value describes, if we know its format. */
    public static Optional<Layout> layoutOf(Bytes descriptor) {
        String name = descriptor.length() == LENGTH ? FORMATS.get(descriptor.at(0)) : null;
        if (name == null) {
            return Optional.empty();
        }
        Format format = Format.parse(name);
        Content content = format instanceof NumberFormat number
                ? scalar(number, descriptor.at(0), (byte) descriptor.at(1))
                : new Content.Textual(START, format, null);
        return Optional.of(Layout.of(new Field("value", content, null, null, Set.of())));
    }

    /** The exponent applies to integers only. */
    private static Content scalar(NumberFormat format, int code, int exponent) {
        BigDecimal scale = BigDecimal.ONE.scaleByPowerOfTen(format.isInteger() && code != BOOLEAN ? exponent : 0);
        return new Content.Scalar(
                new Cell(START, format, MASKS.getOrDefault(code, 0L), Set.of()),
                Conversion.scaled(scale, code == BOOLEAN));
    }
}
