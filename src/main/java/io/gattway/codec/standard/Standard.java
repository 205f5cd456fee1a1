package io.gattway.codec.standard;

import io.gattway.codec.Format;
import io.gattway.codec.Meaning;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The layouts of the assigned characteristics and descriptors. */
public final class Standard {

    private static final Map<BleUuid, Consumer<Cursor>> LAYOUTS = new HashMap<>();

    static {
        add(0x2a19, Standard::battery);
        add(0x2a37, Fitness::heartRate);
        add(
                0x2a38,
                in -> in.word("site", in.bits("u8"), "other", "chest", "wrist", "finger", "hand", "earLobe", "foot"));
        add(0x2a53, Fitness::runningSpeed);
        add(0x2a5b, Fitness::cyclingSpeed);
        add(0x2a63, Fitness::cyclingPower);
        add(0x2a18, Medical::glucose);
        add(0x2a1c, Medical::temperature);
        add(0x2a1d, Medical::site);
        add(0x2a1e, Medical::temperature);
        add(0x2a35, Medical::bloodPressure);
        add(0x2a36, Medical::cuffPressure);
        add(0x2a5e, Medical::oximeterSpotCheck);
        add(0x2a5f, Medical::oximeterContinuous);
        add(0x2a9d, Medical::weight);
        add(0x2a08, in -> in.dateTime().ifPresent(time -> in.put("time", time)));
        add(0x2a2b, Standard::currentTime);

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

        add(0x2a6e, in -> in.field("temperature", "i16", "0.01", 0x8000));
        add(0x2a6f, in -> in.field("humidity", "u16", "0.01", 0xffff));
        number(0x2a2c, "magneticDeclination", "u16", "0.01");
        number(0x2a6c, "elevation", "i24", "0.01");
        number(0x2a6d, "pressure", "u32", "0.1");
        number(0x2a70, "windSpeed", "u16", "0.01");
        number(0x2a71, "windDirection", "u16", "0.01");
        number(0x2a72, "apparentWindSpeed", "u16", "0.01");
        number(0x2a73, "apparentWindDirection", "u16", "0.01");
        number(0x2a74, "gustFactor", "u8", "0.1");
        number(0x2a75, "pollenConcentration", "u24", "1");
        number(0x2a76, "uvIndex", "u8", "1");
        number(0x2a77, "irradiance", "u16", "0.1");
        number(0x2a78, "rainfall", "u16", "1");
        number(0x2a79, "windChill", "i8", "1");
        number(0x2a7a, "heatIndex", "i8", "1");
        number(0x2a7b, "dewPoint", "i8", "1");
    }

    private Standard() {}

    public static boolean knows(Attribute attribute) {
        return LAYOUTS.containsKey(attribute.uuid());
    }

    public static Optional<Meaning> decode(Attribute attribute, Bytes value) {
        return Optional.ofNullable(LAYOUTS.get(attribute.uuid())).map(layout -> Cursor.decode(value, layout));
    }

    private static void battery(Cursor in) {
        int level = in.bits("u8");
        if (level > 100) {
            throw GattException.invalid("A battery level above 100 is reserved.");
        }
        in.put("battery", level);
    }

    private static void currentTime(Cursor in) {
        var time = in.dateTime();
        in.field("dayOfWeek", "u8", "1", 0);
        long nanos = in.bits("u8") * 1_000_000_000L / 256;
        time.ifPresent(second -> in.put("time", second.plusNanos(nanos)));
        in.field("adjustReason", "u8");
    }

    private static void productId(Cursor in) {
        in.word("vendorIdSource", in.bits("u8"), "", "bluetooth", "usb");
        List.of("vendorId", "productId", "productVersion").forEach(name -> in.field(name, "u16"));
    }

    private static void text(int uuid, String name) {
        add(uuid, in -> Format.Textual.UTF8.decode(in.take(in.remaining())).ifPresent(text -> in.put(name, text)));
    }

    private static void number(int uuid, String name, String format, String step) {
        add(uuid, in -> in.field(name, format, step));
    }

    private static void add(int uuid, Consumer<Cursor> layout) {
        LAYOUTS.put(BleUuid.of(uuid), layout);
    }
}
