package io.gattway.codec.standard;

import static io.gattway.codec.standard.Cursor.has;

import io.gattway.codec.NumberFormat;
import io.gattway.gatt.GattException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The data of the Fitness Machine Service. Each machine is a list of groups of fields, one for each bit of its flags. */
final class FitnessMachine {

    /** The first bit is "More Data": its fields are there when it is clear. */
    private static final int MORE_DATA = 1;

    private static final int BACKWARD = 15;
    /** Where a notification is cut off if the link's MTU has not been raised. */
    private static final int DEFAULT_PAYLOAD = 20;

    private static final double KJ_PER_KCAL = 4.184;

    private static final Group SPEED = speed("speed");
    private static final Group AVERAGE_SPEED = speed("averageSpeed");
    private static final Group DISTANCE = field("distance", "u24", "1");
    private static final Group POWER = field("power", "i16", "1", 0x7fff);
    private static final Group AVERAGE_POWER = field("averagePower", "i16", "1", 0x7fff);
    private static final Group INCLINATION =
            field("inclination", "i16", "0.1", 0x7fff).and(field("rampAngle", "i16", "0.1", 0x7fff));
    private static final Group STEP_RATE = field("stepRate", "u16", "1", 0xffff);
    private static final Group AVERAGE_STEP_RATE = field("averageStepRate", "u16", "1", 0xffff);
    private static final Group FLOORS = field("floors", "u16", "1");
    private static final Group ASCENT = field("ascent", "u16", "1");
    /** The editions disagree on its unit too, and it only repeats the speed. */
    private static final Group TREADMILL_PACE = skipped(2).orNarrow(skipped(1));

    /** Every machine has these, in this order. One that has no pulse to measure sends 0. */
    private static final List<Group> EFFORT = List.of(
            energy("energyExpended", "u16", 0xffff)
                    .and(energy("energyPerHour", "u16", 0xffff))
                    .and(energy("energyPerMinute", "u8", 0xff)),
            field("heartRate", "u8", "1", 0),
            field("metabolicEquivalent", "u8", "0.1"),
            field("elapsedTime", "u16", "1"),
            field("remainingTime", "u16", "1"));

    private static final List<Group> TREADMILL = Stream.concat(
                    withEffort(
                            SPEED,
                            AVERAGE_SPEED,
                            DISTANCE,
                            INCLINATION,
                            field("ascent", "u16", "0.1").and(field("descent", "u16", "0.1")),
                            TREADMILL_PACE,
                            TREADMILL_PACE)
                            .stream(),
                    Stream.of(field("beltForce", "i16", "1", 0x7fff).and(POWER)))
            .toList();

    private static final List<Group> CROSS_TRAINER = withEffort(
            SPEED,
            AVERAGE_SPEED,
            DISTANCE,
            STEP_RATE.and(AVERAGE_STEP_RATE),
            field("strideCount", "u16", "0.1"),
            ASCENT.and(field("descent", "u16", "1")),
            INCLINATION,
            resistance("0.1"),
            POWER,
            AVERAGE_POWER);

    private static final List<Group> STEP_CLIMBER =
            withEffort(FLOORS.and(field("stepCount", "u16", "1")), STEP_RATE, AVERAGE_STEP_RATE, ASCENT);

    private static final List<Group> STAIR_CLIMBER =
            withEffort(FLOORS, STEP_RATE, AVERAGE_STEP_RATE, ASCENT, field("strideCount", "u16", "1"));

    private static final List<Group> ROWER = withEffort(
            field("strokeRate", "u8", "0.5").and(field("strokeCount", "u16", "1")),
            field("averageStrokeRate", "u8", "0.5"),
            DISTANCE,
            field("pace", "u16", "1", 0xffff),
            field("averagePace", "u16", "1", 0xffff),
            POWER,
            AVERAGE_POWER,
            resistance("1"));

    private static final List<Group> INDOOR_BIKE = withEffort(
            SPEED,
            AVERAGE_SPEED,
            field("cadence", "u16", "0.5"),
            field("averageCadence", "u16", "0.5"),
            DISTANCE,
            resistance("1"),
            POWER,
            AVERAGE_POWER);

    /** @param narrow the same in fewer bytes, where the editions of the specification disagree */
    private record Group(
            int size, Consumer<Cursor> layout, @Nullable Group narrow) {

        Group(int size, Consumer<Cursor> layout) {
            this(size, layout, null);
        }

        Group and(Group next) {
            return new Group(size + next.size, layout.andThen(next.layout));
        }

        Group orNarrow(Group other) {
            return new Group(size, layout, other);
        }

        Group narrowest() {
            return narrow == null ? this : narrow;
        }
    }

    private FitnessMachine() {}

    static void treadmill(Cursor in) {
        read(in, in.flags("u16"), TREADMILL);
    }

    static void crossTrainer(Cursor in) {
        int flags = in.flags("u24");
        read(in, flags, CROSS_TRAINER);
        in.put("backward", has(flags, BACKWARD));
    }

    static void stepClimber(Cursor in) {
        read(in, in.flags("u16"), STEP_CLIMBER);
    }

    static void stairClimber(Cursor in) {
        read(in, in.flags("u16"), STAIR_CLIMBER);
    }

    static void rower(Cursor in) {
        read(in, in.flags("u16"), ROWER);
    }

    static void indoorBike(Cursor in) {
        read(in, in.flags("u16"), INDOOR_BIKE);
    }

    /** Only a value's length tells which edition the machine follows. */
    private static void read(Cursor in, int flags, List<Group> machine) {
        List<Group> groups = IntStream.range(0, machine.size())
                .filter(bit -> has(flags ^ MORE_DATA, bit))
                .mapToObj(machine::get)
                .toList();
        int narrowSize =
                groups.stream().map(Group::narrowest).mapToInt(Group::size).sum();
        boolean wide = in.remaining() == groups.stream().mapToInt(Group::size).sum();
        boolean narrow = in.remaining() == narrowSize && in.value().length() != DEFAULT_PAYLOAD;
        in.expect(narrowSize);
        for (Group group : groups) {
            if (group.narrow() != null && !wide && !narrow) {
                throw GattException.invalid(
                        "What follows the first %d bytes is left out, as the value's length does not tell the size of the next field."
                                .formatted(in.value().length() - in.remaining()));
            }
            (wide ? group : group.narrowest()).layout().accept(in);
        }
    }

    private static List<Group> withEffort(Group... own) {
        return Stream.concat(Stream.of(own), EFFORT.stream()).toList();
    }

    private static Group resistance(String step) {
        return field("resistanceLevel", "i16", step).orNarrow(field("resistanceLevel", "u8", "1"));
    }

    /** From hundredths of km/h. */
    private static Group speed(String name) {
        return new Group(2, in -> in.converted(name, in.number("u16"), 0.01 / 3.6));
    }

    private static Group energy(String name, String format, long unavailable) {
        return new Group(sizeOf(format), in -> in.converted(name, in.number(format, unavailable), KJ_PER_KCAL));
    }

    private static Group field(String name, String format, String step) {
        return new Group(sizeOf(format), in -> in.field(name, format, step));
    }

    private static Group field(String name, String format, String step, long unavailable) {
        return new Group(sizeOf(format), in -> in.field(name, format, step, unavailable));
    }

    private static Group skipped(int size) {
        return new Group(size, in -> in.take(size));
    }

    private static int sizeOf(String format) {
        return NumberFormat.of(format).size();
    }
}
