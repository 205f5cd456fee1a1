package io.gattway.codec.standard;

import static java.util.Objects.requireNonNull;

import io.gattway.codec.Findings;
import io.gattway.codec.Meaning;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.Property;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The layouts of the assigned characteristics and descriptors. */
public final class Standard {

    private static final Map<BleUuid, Consumer<Cursor>> LAYOUTS = new HashMap<>();

    static {
        add(0x2a19, in -> in.field("battery", "u8"));
        add(0x2a37, Fitness::heartRate);
        add(
                0x2a38,
                in -> in.word("site", in.bits("u8"), "other", "chest", "wrist", "finger", "hand", "earLobe", "foot"));
        add(0x2a53, Fitness::runningSpeed);
        add(0x2a5b, Fitness::cyclingSpeed);
        add(0x2a63, Fitness::cyclingPower);
        add(0x2acd, FitnessMachine::treadmill);
        add(0x2ace, FitnessMachine::crossTrainer);
        add(0x2acf, FitnessMachine::stepClimber);
        add(0x2ad0, FitnessMachine::stairClimber);
        add(0x2ad1, FitnessMachine::rower);
        add(0x2ad2, FitnessMachine::indoorBike);
        add(0x2a18, Medical::glucose);
        add(0x2a1c, Medical::temperature);
        add(0x2a1d, Medical::site);
        add(0x2a1e, Medical::temperature);
        add(0x2a35, Medical::bloodPressure);
        add(0x2a36, Medical::cuffPressure);
        add(0x2a5e, Medical::oximeterSpotCheck);
        add(0x2a5f, Medical::oximeterContinuous);
        add(0x2a9c, Scales::bodyComposition);
        add(0x2a9d, Scales::weight);
        add(0x2a08, in -> Times.dateTime(in, "time"));
        add(0x2a2b, Times::currentTime);

        text(0x2901, "description");
        text(0x2a00, "name");
        text(0x2a24, "model");
        text(0x2a25, "serialNumber");
        text(0x2a26, "firmwareRevision");
        text(0x2a27, "hardwareRevision");
        text(0x2a28, "softwareRevision");
        text(0x2a29, "manufacturer");
        add(0x2a23, in -> in.put("systemId", in.take(8).toString()));
        add(0x2a50, Standard::productId);

        Environment.LAYOUTS.forEach(Standard::add);
    }

    /** Clients rely on the {@code value} that a Presentation Format descriptor gives these. */
    private static final Set<BleUuid> DESCRIBED = IntStream.of(
                    0x2a1f, 0x2a20, 0x2a9c, 0x2acd, 0x2ace, 0x2acf, 0x2ad0, 0x2ad1, 0x2ad2, 0x2aee, 0x2afb, 0x2b18,
                    0x2b8c, 0x2bd3, 0x2bd5, 0x2bd6, 0x2bd7, 0x2be4, 0x2be7)
            .mapToObj(BleUuid::of)
            .collect(Collectors.toUnmodifiableSet());

    /** Each notification of these is one reading that somebody has taken. */
    private static final Set<BleUuid> MEASUREMENTS = IntStream.of(0x2a18, 0x2a1c, 0x2a35, 0x2a5e, 0x2a9c, 0x2a9d)
            .mapToObj(BleUuid::of)
            .collect(Collectors.toUnmodifiableSet());

    private static final Map<BleUuid, Set<String>> FIELDS = new ConcurrentHashMap<>();

    private Standard() {}

    /** Whether its layout can give this field. */
    public static boolean has(Attribute attribute, String field) {
        return knows(attribute)
                && FIELDS.computeIfAbsent(attribute.uuid(), uuid -> fieldsOf(requireNonNull(LAYOUTS.get(uuid))))
                        .contains(field);
    }

    /** A layout is code, so it is tried on values that are always the same. Flags and lengths choose among its fields. */
    private static Set<String> fieldsOf(Consumer<Cursor> layout) {
        var random = new Random(0);
        Set<String> names = new HashSet<>();
        for (int i = 0; i < 320; i++) {
            byte[] value = new byte[i < 256 ? i % 32 + 1 : 64];
            random.nextBytes(value);
            var findings = new Findings();
            Cursor.decode(Bytes.of(value), layout, findings);
            names.addAll(findings.names());
        }
        return names;
    }

    /** Whether each of its values is a measurement of its own, and no newer state. Makers send those as indications. */
    public static boolean isMeasurement(Characteristic characteristic) {
        return knows(characteristic)
                ? MEASUREMENTS.contains(characteristic.uuid())
                : characteristic.has(Property.INDICATE) && !characteristic.has(Property.NOTIFY);
    }

    /** Whether its layout wins over a Presentation Format descriptor. */
    public static boolean overridesDescriptor(Attribute attribute) {
        return knows(attribute) && !DESCRIBED.contains(attribute.uuid());
    }

    public static boolean knows(Attribute attribute) {
        return LAYOUTS.containsKey(attribute.uuid());
    }

    public static Optional<Meaning> decode(Attribute attribute, Bytes value) {
        return Optional.ofNullable(LAYOUTS.get(attribute.uuid())).map(layout -> Cursor.decode(value, layout));
    }

    private static void productId(Cursor in) {
        in.word("vendorIdSource", in.bits("u8"), "", "bluetooth", "usb");
        List.of("vendorId", "productId", "productVersion").forEach(name -> in.field(name, "u16"));
    }

    private static void text(int uuid, String name) {
        add(uuid, in -> in.text(name, in.remaining()));
    }

    private static void add(int uuid, Consumer<Cursor> layout) {
        LAYOUTS.put(BleUuid.of(uuid), layout);
    }
}
