package io.gattway.codec.layout;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.Selector;
import io.gattway.gatt.WriteMode;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * A write that has a name.
 *
 * @param template the bytes that the fields are written over
 * @param reply absent if none is awaited
 */
public record Command(
        String name,
        Selector characteristic,
        Bytes template,
        List<Field> fields,
        @Nullable Reply reply,
        @Nullable WriteMode mode) {

    public List<Field> arguments() {
        return fields.stream().filter(field -> !field.isComputed()).toList();
    }

    /** Takes an object with every argument. A lone argument may stand bare. */
    public Bytes encode(JsonNode arguments) {
        return Encoder.over(template, fields, Encoder.byName(arguments(), arguments));
    }
}
