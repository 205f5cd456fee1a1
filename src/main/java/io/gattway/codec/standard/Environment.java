package io.gattway.codec.standard;

import static java.util.Map.entry;

import io.gattway.codec.NumberFormat;
import io.gattway.codec.Range;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.math.BigDecimal;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The characteristics that are one number: those of environmental sensing, and the electrical ones. */
final class Environment {

    private static final Range COMPASS = Cursor.range("0", "359.99");
    private static final double MICROGRAMS_PER_KG = 1e9;

    static final Map<Integer, Consumer<Cursor>> LAYOUTS = Map.ofEntries(
            entry(0x2a1f, number("temperature", "i16", "0.1")),
            entry(
                    0x2a20,
                    sole(
                            "i16",
                            in -> in.fahrenheit("temperature", in.number("i16").map(raw -> raw.movePointLeft(1))))),
            entry(0x2a2c, bearing("magneticDeclination")),
            entry(0x2a6c, number("elevation", "i24", "0.01")),
            entry(0x2a6d, number("pressure", "u32", "0.1")),
            entry(0x2a6e, number("temperature", "i16", "0.01", 0x8000)),
            entry(0x2a6f, number("humidity", "u16", "0.01", 0xffff)),
            entry(0x2a70, number("windSpeed", "u16", "0.01")),
            entry(0x2a71, bearing("windDirection")),
            entry(0x2a72, number("apparentWindSpeed", "u16", "0.01")),
            entry(0x2a73, bearing("apparentWindDirection")),
            entry(0x2a74, number("gustFactor", "u8", "0.1")),
            entry(0x2a75, number("pollenConcentration", "u24", "1")),
            entry(0x2a76, number("uvIndex", "u8", "1")),
            entry(0x2a77, number("irradiance", "u16", "0.1")),
            entry(0x2a78, number("rainfall", "u16", "1")),
            entry(0x2a79, number("windChill", "i8", "1")),
            entry(0x2a7a, number("heatIndex", "i8", "1")),
            entry(0x2a7b, number("dewPoint", "i8", "1")),
            entry(0x2aee, number("current", "u16", "0.01", 0xffff)),
            entry(0x2afb, number("illuminance", "u24", "0.01", 0xffffff)),
            entry(0x2b18, bounded("voltage", "u16", "0.015625", "1022")),
            // The number above each of these three bounds means "that much or more".
            entry(0x2b8c, bounded("co2", "u16", "1", "65533")),
            entry(0x2be4, bounded("noise", "u8", "1", "253")),
            entry(0x2be7, bounded("vocConcentration", "u16", "0.001", "65.533")),
            entry(0x2bd3, density("nonMethaneVoc")),
            entry(0x2bd5, density("pm1")),
            entry(0x2bd6, density("pm25")),
            entry(0x2bd7, density("pm10")));

    private Environment() {}

    private static Consumer<Cursor> number(String name, String format, String step) {
        return sole(format, in -> in.field(name, format, step));
    }

    private static Consumer<Cursor> number(String name, String format, String step, long unknown) {
        return sole(format, in -> in.field(name, format, step, unknown));
    }

    /** An unsigned number, in which all ones mean "not known". */
    private static Consumer<Cursor> bounded(String name, String format, String step, String max) {
        long unknown = (1L << (Byte.SIZE * NumberFormat.of(format).size())) - 1;
        Range range = Cursor.range("0", max);
        return sole(
                format,
                in -> in.number(format, unknown)
                        .ifPresent(raw -> in.put(name, raw.multiply(new BigDecimal(step)), range)));
    }

    private static Consumer<Cursor> bearing(String name) {
        return sole("u16", in -> in.number("u16").ifPresent(raw -> in.put(name, raw.movePointLeft(2), COMPASS)));
    }

    private static Consumer<Cursor> density(String name) {
        return sole("sfloat", in -> in.converted(name, in.number("sfloat"), MICROGRAMS_PER_KG));
    }

    /**
     * Home-made sensors send floats and text under these UUIDs, whose first bytes would pass for a reading. A wider
     * integer does no harm, as it only adds zeros or a sign.
     */
    private static Consumer<Cursor> sole(String format, Consumer<Cursor> layout) {
        int size = NumberFormat.of(format).size();
        return in -> {
            Bytes value = in.value();
            if (IntStream.range(size, value.length()).map(value::at).anyMatch(extra -> extra != 0 && extra != 0xff)) {
                throw GattException.invalid(
                        "The format takes %d bytes, and the value has %d.".formatted(size, value.length()));
            }
            layout.accept(in);
        };
    }
}
