package io.gattway.device;

import io.gattway.codec.cipher.Stamp;
import io.gattway.codec.field.FieldSource;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a device has just told of itself, for a {@link DeviceObserver}. It is not offered to users.
 *
 * @param origin the same for all reports of one characteristic, and for all broadcasts
 * @param absent the fields that it says are not available
 * @param age how long ago it was known to hold
 * @param stamp that of a packet with an encryption counter, or for past broadcasts that of the last such packet
 */
public record Report(
        Kind kind,
        String origin,
        Map<String, Object> fields,
        Set<String> absent,
        FieldSource source,
        @Nullable Integer rssi,
        Duration age,
        @Nullable Stamp stamp) {

    public static final String BROADCAST = "advertisement";

    public enum Kind {
        BROADCAST,
        /** A broadcast of a device which says that it sends only when something happens. */
        TRIGGERED_BROADCAST,
        /** The latest of all its broadcasts, whose events are over. */
        PAST_BROADCASTS,
        NOTIFICATION,
        /** A notification that is one whole measurement, such as a blood pressure, and counts though it equals the last. */
        MEASUREMENT,
        /** A watch or a setup has read it. */
        POLL,
        /** A client has set the field. */
        SET
    }

    /** For what has come over a link. */
    public static Report of(Kind kind, String origin, Map<String, Object> fields, FieldSource source, Duration age) {
        return new Report(kind, origin, fields, Set.of(), source, null, age, null);
    }

    /** Whether an encryption counter proves that it is no repeat. */
    public boolean isCounted() {
        return stamp != null && !stamp.isBehind();
    }

    public Report saying(Map<String, Object> otherFields, Set<String> otherAbsent) {
        return new Report(kind, origin, otherFields, otherAbsent, source, rssi, age, stamp);
    }

    /** Its state holds now, and its events are over. */
    public Report asPast() {
        return new Report(Kind.PAST_BROADCASTS, origin, fields, absent, source, rssi, Duration.ZERO, stamp);
    }
}
