package io.gattway.fleet.reports;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.codec.cipher.Stamp;
import io.gattway.codec.field.FieldInfo;
import io.gattway.device.Report;
import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.DeviceAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One message of a stream of reports. On the wire, the name of its record comes first. All ticks are the sender's. */
sealed interface Item {

    /** It comes before the device's first report, and whenever it changes. */
    record Described(
            DeviceAddress device,
            @Nullable String name,
            @Nullable String model,
            boolean isLinked,
            boolean hasPrivateAddress,
            List<FieldInfo> writable)
            implements Item {}

    /** A {@link Report}. {@code infos} describes those of its fields that the stream has not described yet. */
    record Reported(
            DeviceAddress device,
            Report.Kind kind,
            String origin,
            Map<String, Object> fields,
            Set<String> absent,
            Map<String, FieldInfo> infos,
            @Nullable Integer rssi,
            long ageMillis,
            @Nullable Stamp stamp,
            long ticks)
            implements Item {}

    /** The last broadcast has been heard again until then. */
    record Repeated(DeviceAddress device, long ticks) implements Item {}

    /** The device's encryption counter was reset then. */
    record CounterReset(DeviceAddress device, long ticks) implements Item {}

    /** It comes first and then now and again, so that a report's delay shows also after a long silence. */
    record Clock(long ticks) implements Item {}

    /** These broadcast fields are no longer believed, as after a new key or profile. */
    record Doubted(DeviceAddress device, Set<String> fields) implements Item {}

    /** The stream no longer covers the device. */
    record Released(DeviceAddress device) implements Item {}

    /** A client has deleted the device. */
    record Forgotten(DeviceAddress device) implements Item {}

    /** The buffer was full. All devices are released, and will be described afresh. */
    record Overflowed(long reports) implements Item {}

    default byte[] toWire() {
        return Wire.join(
                getClass().getSimpleName().getBytes(UTF_8),
                Wire.write((Record) this).toArray());
    }

    /** Empty for what only a later release understands. */
    static Optional<? extends Item> parse(byte[] message) {
        Wire.Split parts = Wire.split(message);
        return switch (new String(parts.head(), UTF_8)) {
            case "Described" -> Wire.read(parts.rest(), Described.class);
            case "Reported" -> Wire.read(parts.rest(), Reported.class);
            case "Repeated" -> Wire.read(parts.rest(), Repeated.class);
            case "CounterReset" -> Wire.read(parts.rest(), CounterReset.class);
            case "Clock" -> Wire.read(parts.rest(), Clock.class);
            case "Doubted" -> Wire.read(parts.rest(), Doubted.class);
            case "Released" -> Wire.read(parts.rest(), Released.class);
            case "Forgotten" -> Wire.read(parts.rest(), Forgotten.class);
            case "Overflowed" -> Wire.read(parts.rest(), Overflowed.class);
            default -> Optional.empty();
        };
    }
}
