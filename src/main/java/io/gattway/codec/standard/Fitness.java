package io.gattway.codec.standard;

import static io.gattway.codec.standard.Cursor.has;

import io.gattway.codec.Numbers;
import io.gattway.gatt.GattException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The sports measurements of the GATT Specification Supplement. */
final class Fitness {

    private static final String PER_32 = "0.03125";
    private static final String PER_256 = "0.00390625";
    private static final String PER_1024 = "0.0009765625";
    private static final String PER_2048 = "0.00048828125";

    private Fitness() {}

    static void heartRate(Cursor in) {
        int flags = in.flags("u8");
        in.field("heartRate", has(flags, 0) ? "u16" : "u8");
        if (has(flags, 2)) {
            in.put("sensorContact", has(flags, 1));
        }
        if (has(flags, 3)) {
            in.field("energyExpended", "u16");
        }
        if (has(flags, 4)) {
            rrIntervals(in);
        }
    }

    private static void rrIntervals(Cursor in) {
        in.tail();
        List<Number> intervals = new ArrayList<>();
        while (in.remaining() >= 2) {
            intervals.add(Numbers.plain(new BigDecimal(PER_1024).multiply(BigDecimal.valueOf(in.bits("u16")))));
        }
        in.put("rrIntervals", intervals);
        if (in.remaining() > 0) {
            throw GattException.invalid("The value ends in half of an RR interval.");
        }
    }

    static void cyclingSpeed(Cursor in) {
        int flags = in.flags("u8");
        revolutions(in, flags, PER_1024);
    }

    static void cyclingPower(Cursor in) {
        int flags = in.flags("u16");
        in.field("power", "i16");
        if (has(flags, 0)) {
            in.field(has(flags, 1) ? "leftPedalBalance" : "pedalBalance", "u8", "0.5");
        }
        if (has(flags, 2)) {
            in.field(has(flags, 3) ? "accumulatedCrankTorque" : "accumulatedWheelTorque", "u16", PER_32);
        }
        revolutions(in, flags >>> 4, PER_2048);
        if (has(flags, 6)) {
            in.field("maxForce", "i16");
            in.field("minForce", "i16");
        }
        if (has(flags, 7)) {
            in.field("maxTorque", "i16", PER_32);
            in.field("minTorque", "i16", PER_32);
        }
        if (has(flags, 8)) {
            int angles = in.bits("u24");
            in.put("maxAngle", angles & 0xfff);
            in.put("minAngle", angles >>> 12);
        }
        List<String> last = List.of("topDeadSpotAngle", "bottomDeadSpotAngle", "accumulatedEnergy");
        IntStream.range(0, last.size()).filter(i -> has(flags, 9 + i)).forEach(i -> in.field(last.get(i), "u16"));
        if (has(flags, 12)) {
            in.put("needsOffsetCompensation", true);
        }
    }

    static void runningSpeed(Cursor in) {
        int flags = in.flags("u8");
        in.field("speed", "u16", PER_256);
        in.field("cadence", "u8");
        if (has(flags, 0)) {
            in.field("strideLength", "u16", "0.01");
        }
        if (has(flags, 1)) {
            in.field("distance", "u32", "0.1");
        }
        in.put("running", has(flags, 2));
    }

    private static void revolutions(Cursor in, int flags, String wheelTick) {
        if (has(flags, 0)) {
            in.field("wheelRevolutions", "u32");
            in.field("wheelEventTime", "u16", wheelTick);
        }
        if (has(flags, 1)) {
            in.field("crankRevolutions", "u16");
            in.field("crankEventTime", "u16", PER_1024);
        }
    }
}
