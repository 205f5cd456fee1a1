package io.gattway.codec.field;

import io.gattway.codec.field.FieldInfo.Role;
import io.gattway.codec.layout.Field;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Describes the fields of one decoded packet. That takes work, so it is done only when someone asks. */
@FunctionalInterface
public interface FieldSource {

    /** For a plug-in's fields, of which only the value tells anything. */
    FieldSource UNKNOWN =
            (name, value) -> new FieldInfo(name, typeOf(value), roleOf(name, false), null, List.of(), null);

    /** For the layouts of the open standards. */
    FieldSource STANDARD = StandardFields::describe;

    FieldSource BEACON = (name, value) -> STANDARD.describe(name, value).as(Role.BEACON);

    FieldInfo describe(String name, Object value);

    /** By field, without those that have none. */
    default Map<String, String> unitsOf(Map<String, Object> decoded) {
        Map<String, String> units = new LinkedHashMap<>();
        decoded.forEach((name, value) ->
                units.computeIfAbsent(name, absent -> describe(name, value).unit()));
        return units;
    }

    static Field.Type typeOf(Object value) {
        if (value instanceof Number) {
            return Field.Type.NUMBER;
        }
        if (value instanceof Boolean) {
            return Field.Type.BOOLEAN;
        }
        return value instanceof Iterable
                        || value instanceof Map
                        || value.getClass().isArray()
                ? Field.Type.LIST
                : Field.Type.TEXT;
    }

    static Role roleOf(String name, boolean isEvent) {
        if (name.equals("packetId") || name.equals("sequence")) {
            return Role.COUNTER;
        }
        return isEvent ? Role.EVENT : Role.STATE;
    }

    /** The name without the number that a repeated field gets. */
    static String kindOf(String name) {
        return name.replaceFirst("(?<=\\D)\\d+$", "");
    }
}
