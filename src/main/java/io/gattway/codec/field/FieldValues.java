package io.gattway.codec.field;

import io.gattway.codec.Numbers;
import tools.jackson.databind.JsonNode;

/** Reads decoded fields back from JSON. */
public final class FieldValues {

    private FieldValues() {}

    /** In the types that the codec gives, so that the same value from the device is no change. */
    public static Object of(JsonNode value) {
        if (value.isNumber()) {
            return Numbers.plain(value.decimalValue());
        }
        if (value.isBoolean()) {
            return value.booleanValue();
        }
        return value.isString() ? value.stringValue() : value;
    }
}
