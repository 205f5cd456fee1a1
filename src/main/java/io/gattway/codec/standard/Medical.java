package io.gattway.codec.standard;

import static io.gattway.codec.standard.Cursor.has;

import io.gattway.codec.NumberFormat;
import io.gattway.codec.Range;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/** The health measurements of the GATT Specification Supplement. */
final class Medical {

    private static final double MMHG_PER_KPA = 7.500617;
    private static final double GLUCOSE_GRAMS_PER_MOLE = 180.156;
    private static final int UNKNOWN_USER = 0xff;
    /** Some monitors send 0 for a pressure or a pulse that they have not measured. */
    private static final Range VITAL = Cursor.range("1", "1000");

    private Medical() {}

    static void temperature(Cursor in) {
        int flags = in.flags("u8");
        if (has(flags, 0)) {
            in.fahrenheit("temperature", in.number("medfloat32"));
        } else {
            in.field("temperature", "medfloat32");
        }
        timestampIf(in, flags, 1);
        if (in.optional(flags, 2, 1)) {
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
        int flags = in.flags("u8");
        for (String name : List.of("systolic", "diastolic", "meanArterialPressure")) {
            pressure(in, flags).ifPresent(mmHg -> in.put(name, mmHg, VITAL));
        }
        afterPressures(in, flags);
    }

    static void cuffPressure(Cursor in) {
        int flags = in.flags("u8");
        pressure(in, flags).ifPresent(mmHg -> in.put("cuffPressure", mmHg));
        in.take(4); // The places of the other two pressures are not used.
        afterPressures(in, flags);
    }

    private static Optional<BigDecimal> pressure(Cursor in, int flags) {
        return in.number("sfloat").map(number -> Cursor.convert(number, has(flags, 0) ? MMHG_PER_KPA : 1));
    }

    private static void afterPressures(Cursor in, int flags) {
        timestampIf(in, flags, 1);
        if (in.optional(flags, 2, 2)) {
            in.number("sfloat").ifPresent(rate -> in.put("pulseRate", rate, VITAL));
        }
        userIf(in, flags, 3);
        fieldIf(in, flags, 4, "status", "u16");
    }

    static void glucose(Cursor in) {
        int flags = in.flags("u8");
        in.field("sequence", "u16");
        var base = Times.read(in, "timestamp");
        long offset = in.optional(flags, 0, 2) ? (short) in.bits("i16") : 0;
        base.ifPresent(time -> Times.put(in, "timestamp", time.plusMinutes(offset)));
        if (in.optional(flags, 1, 3)) {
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
        fieldIf(in, flags, 3, "status", "u16");
    }

    static void oximeterSpotCheck(Cursor in) {
        int flags = in.flags("u8");
        oxygen(in, "");
        if (in.optional(flags, 0, Times.DATE_TIME_SIZE)) {
            boolean clockIsSet = !has(flags, 4);
            if (clockIsSet) {
                Times.dateTime(in, "timestamp");
            } else {
                in.take(Times.DATE_TIME_SIZE);
            }
        }
        oximeterStatus(in, flags >>> 1);
    }

    static void oximeterContinuous(Cursor in) {
        int flags = in.flags("u8");
        oxygen(in, "");
        if (in.optional(flags, 0, 4)) {
            oxygen(in, "Fast");
        }
        if (in.optional(flags, 1, 4)) {
            oxygen(in, "Slow");
        }
        oximeterStatus(in, flags >>> 2);
    }

    private static void oxygen(Cursor in, String suffix) {
        in.field("spo2" + suffix, "sfloat");
        in.field("pulseRate" + suffix, "sfloat");
    }

    private static void oximeterStatus(Cursor in, int flags) {
        fieldIf(in, flags, 0, "status", "u16");
        fieldIf(in, flags, 1, "sensorStatus", "u24");
        fieldIf(in, flags, 2, "pulseAmplitudeIndex", "sfloat");
    }

    static void timestampIf(Cursor in, int flags, int bit) {
        if (in.optional(flags, bit, Times.DATE_TIME_SIZE)) {
            Times.dateTime(in, "timestamp");
        }
    }

    static void userIf(Cursor in, int flags, int bit) {
        if (in.optional(flags, bit, 1)) {
            in.field("user", "u8", "1", UNKNOWN_USER);
        }
    }

    private static void fieldIf(Cursor in, int flags, int bit, String name, String format) {
        if (in.optional(flags, bit, NumberFormat.of(format).size())) {
            in.field(name, format);
        }
    }
}
