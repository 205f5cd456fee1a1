package io.gattway.fleet.messaging;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * The form of all that members send each other: a JSON object with a version. Readers pass over fields that they do not
 * know, so a release may add some. The version rises only for a change that an older release would misread.
 */
public final class Wire {

    public static final int VERSION = 1;

    private record Envelope(int version, @JsonUnwrapped Record content) {}

    private Wire() {}

    public static Bytes write(Record content) {
        return Bytes.of(Json.write(new Envelope(VERSION, content)));
    }

    /** Empty if this release cannot understand it. {@code reader} may throw for what is missing or of the wrong type. */
    public static <T> Optional<T> read(Bytes message, Function<JsonNode, T> reader) {
        try {
            return Optional.of(Json.readOwn(message.toArray()))
                    .filter(json -> json.path("version").asInt(0) == VERSION)
                    .map(reader);
        } catch (GattException | JacksonException unreadable) {
            return Optional.empty();
        }
    }
}
