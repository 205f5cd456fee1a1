package io.gattway.codec.field;

import io.gattway.codec.layout.Field;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a decoded field is.
 *
 * @param name tells it from all other fields of its device, so a twin's has a number or its UUID added
 * @param choices all that it can be, or nothing if that is not listed
 * @param limits the numbers that it can be set to, if it is a writable number
 */
public record FieldInfo(
        String name,
        Field.Type type,
        Role role,
        @Nullable String unit,
        List<Object> choices,
        @Nullable Limits limits) {

    public enum Role {
        /** It holds until the device says otherwise. */
        STATE,
        /** It has just happened, as a button press has. */
        EVENT,
        /** It numbers the device's packets. */
        COUNTER,
        /** It is part of an iBeacon or Eddystone frame, which phones and tags send too. */
        BEACON
    }

    /** {@code step} is absent where any number will do. */
    public record Limits(
            BigDecimal min, BigDecimal max, @Nullable BigDecimal step) {}

    public FieldInfo named(String other) {
        return new FieldInfo(other, type, role, unit, choices, limits);
    }

    FieldInfo as(Role other) {
        return new FieldInfo(name, type, other, unit, choices, limits);
    }
}
