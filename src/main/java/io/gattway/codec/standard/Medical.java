package io.gattway.codec.standard;

import static io.gattway.codec.standard.Cursor.has;

import java.math.BigDecimal;
import java.util.Optional;

/** The health measurements of the GATT Specification Supplement. */
final class Medical {

    private static final double MMHG_PER_KPA = 7.500617;
    private static final double KG_PER_POUND = 0.45359237;
    private static final double METRES_PER_INCH = 0.0254;
    private static final double GLUCOSE_GRAMS_PER_MOLE = 180.156;
    private static final int UNKNOWN_USER = 0xff;

    private Medical() {}

    static void temperature(Cursor in) {
        int flags = in.bits("u8");
        if (has(flags, 0)) {
            in.converted(
                    "temperature",
                    in.number("medfloat32").map(fahrenheit -> fahrenheit.subtract(BigDecimal.valueOf(32))),
                    5.0 / 9);
        } else {
            in.field("temperature", "medfloat32");
        }
        timestampIf(has(flags, 1), in);
        if (has(flags, 2)) {
            site(in);
        }
    }

    static void site(Cursor in) {
        in.word(
                "site",
                in.bits("u8"),
                "",
                "armpit",
                "body",
                "ear",
                "finger",
                "gastrointestinal",
                "mouth",
                "rectum",
                "toe",
                "tympanum");
    }

    static void bloodPressure(Cursor in) {
        pressures(in, "systolic", "diastolic", "meanArterialPressure");
    }

    static void cuffPressure(Cursor in) {
        pressures(in, "cuffPressure");
    }

    private static void pressures(Cursor in, String... names) {
        int flags = in.bits("u8");
        for (String name : names) {
            in.converted(name, in.number("sfloat"), has(flags, 0) ? MMHG_PER_KPA : 1);
        }
        in.take(2 * (3 - names.length));
        timestampIf(has(flags, 1), in);
        fieldIf(has(flags, 2), in, "pulseRate", "sfloat");
        if (has(flags, 3)) {
            in.field("user", "u8", "1", UNKNOWN_USER);
        }
        fieldIf(has(flags, 4), in, "status", "u16");
    }

    static void weight(Cursor in) {
        int flags = in.bits("u8");
        boolean imperial = has(flags, 0);
        in.converted(
                "weight",
                in.number("u16").filter(raw -> raw.intValue() != 0xffff),
                imperial ? 0.01 * KG_PER_POUND : 0.005);
        timestampIf(has(flags, 1), in);
        if (has(flags, 2)) {
            in.field("user", "u8", "1", UNKNOWN_USER);
        }
        if (has(flags, 3)) {
            in.field("bmi", "u16", "0.1");
            in.converted("height", in.number("u16"), imperial ? 0.1 * METRES_PER_INCH : 0.001);
        }
    }

    static void glucose(Cursor in) {
        int flags = in.bits("u8");
        in.field("sequence", "u16");
        var base = in.dateTime();
        long offset = has(flags, 0) ? (short) in.bits("i16") : 0;
        base.ifPresent(time -> in.put("timestamp", time.plusMinutes(offset)));
        if (has(flags, 1)) {
            Optional<BigDecimal> concentration = in.number("sfloat");
            boolean molar = has(flags, 2);
            in.converted("glucose", concentration, molar ? 1e3 : 1e6 / GLUCOSE_GRAMS_PER_MOLE);
            in.converted("glucoseMgPerDl", concentration, molar ? 100 * GLUCOSE_GRAMS_PER_MOLE : 1e5);
            int sample = in.bits("u8");
            in.put("sampleType", sample & 0xf);
            if (sample >>> 4 != 0xf) {
                in.put("sampleLocation", sample >>> 4);
            }
        }
        fieldIf(has(flags, 3), in, "status", "u16");
    }

    static void oximeterSpotCheck(Cursor in) {
        int flags = in.bits("u8");
        oxygen(in, "");
        if (has(flags, 0)) {
            in.dateTime().filter(time -> !has(flags, 4)).ifPresent(time -> in.put("timestamp", time));
        }
        oximeterStatus(in, flags >>> 1);
    }

    static void oximeterContinuous(Cursor in) {
        int flags = in.bits("u8");
        oxygen(in, "");
        if (has(flags, 0)) {
            oxygen(in, "Fast");
        }
        if (has(flags, 1)) {
            oxygen(in, "Slow");
        }
        oximeterStatus(in, flags >>> 2);
    }

    private static void oxygen(Cursor in, String suffix) {
        in.field("spo2" + suffix, "sfloat");
        in.field("pulseRate" + suffix, "sfloat");
    }

    private static void oximeterStatus(Cursor in, int flags) {
        fieldIf(has(flags, 0), in, "status", "u16");
        fieldIf(has(flags, 1), in, "sensorStatus", "u24");
        fieldIf(has(flags, 2), in, "pulseAmplitudeIndex", "sfloat");
    }

    private static void timestampIf(boolean present, Cursor in) {
        if (present) {
            in.dateTime().ifPresent(time -> in.put("timestamp", time));
        }
    }

    private static void fieldIf(boolean present, Cursor in, String name, String format) {
        if (present) {
            in.field(name, format);
        }
    }
}
