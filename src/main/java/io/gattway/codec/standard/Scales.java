package io.gattway.codec.standard;

import static io.gattway.codec.standard.Cursor.has;

import io.gattway.codec.Range;
import java.util.List;

/** Weight and body composition. In both, the first flag chooses pounds and inches. */
final class Scales {

    private static final double KG_PER_POUND = 0.45359237;
    private static final double METRES_PER_INCH = 0.0254;
    private static final int UNSUCCESSFUL = 0xffff;
    private static final Range HEIGHTS = Cursor.range("0", "3");
    private static final List<String> MASSES = List.of("muscleMass", "fatFreeMass", "softLeanMass", "bodyWaterMass");

    private Scales() {}

    static void weight(Cursor in) {
        int flags = in.flags("u8");
        mass(in, flags, "weight");
        Medical.timestampIf(in, flags, 1);
        Medical.userIf(in, flags, 2);
        if (in.optional(flags, 3, 4)) {
            in.field("bmi", "u16", "0.1");
            height(in, flags);
        }
    }

    static void bodyComposition(Cursor in) {
        int flags = in.flags("u16");
        in.field("bodyFat", "u16", "0.1", UNSUCCESSFUL);
        Medical.timestampIf(in, flags, 1);
        Medical.userIf(in, flags, 2);
        if (in.optional(flags, 3, 2)) {
            in.field("basalMetabolism", "u16");
        }
        if (in.optional(flags, 4, 2)) {
            in.field("musclePercentage", "u16", "0.1");
        }
        for (int i = 0; i < MASSES.size(); i++) {
            if (in.optional(flags, 5 + i, 2)) {
                mass(in, flags, MASSES.get(i));
            }
        }
        if (in.optional(flags, 9, 2)) {
            in.field("impedance", "u16", "0.1");
        }
        if (in.optional(flags, 10, 2)) {
            mass(in, flags, "weight");
        }
        if (in.optional(flags, 11, 2)) {
            height(in, flags);
        }
    }

    private static void mass(Cursor in, int flags, String name) {
        in.converted(name, in.number("u16", UNSUCCESSFUL), has(flags, 0) ? 0.01 * KG_PER_POUND : 0.005);
    }

    private static void height(Cursor in, int flags) {
        double step = has(flags, 0) ? 0.1 * METRES_PER_INCH : 0.001;
        in.number("u16").ifPresent(raw -> in.put("height", Cursor.convert(raw, step), HEIGHTS));
    }
}
