package io.gattway.fleet.messaging;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * The form of all that members send each other: a JSON object with a version. Readers pass over fields that they do not
 * know, so a release may add some. The version rises only for a change that an older release would misread.
 */
public final class Wire {

    public static final int VERSION = 1;

    private record Envelope(int version, @JsonUnwrapped Record content) {}

    /** A message in two parts: what comes before its first line feed, and the rest. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Split(byte[] head, byte[] rest) {}

    private Wire() {}

    public static Bytes write(Record content) {
        return Bytes.of(Json.write(new Envelope(VERSION, content)));
    }

    /** Empty if this release cannot understand it. {@code reader} may throw for what is missing or of the wrong type. */
    public static <T> Optional<T> read(Bytes message, Function<JsonNode, T> reader) {
        return unlessUnreadable(() -> {
            JsonNode json = Json.readOwn(message.toArray());
            return json.path("version").asInt(0) == VERSION ? reader.apply(json) : null;
        });
    }

    /** With bytes after it that go as they are. */
    public static byte[] write(Record content, byte[] attachment) {
        return join(Json.write(new Envelope(VERSION, content)), attachment);
    }

    /** Like the other {@link #read}, for a record whose components are the fields. Those that are missing are null. */
    public static <T> Optional<T> read(byte[] json, Class<T> type) {
        return unlessUnreadable(() -> {
            JsonNode tree = Binding.MAPPER.readTree(json);
            return tree.path("version").asInt(0) == VERSION ? Binding.MAPPER.treeToValue(tree, type) : null;
        });
    }

    /** The same for a value of the API within a message, which has no version of its own. */
    public static <T> Optional<T> readValue(byte[] json, Class<T> type) {
        return unlessUnreadable(() -> Binding.MAPPER.readValue(json, type));
    }

    /** {@code head} must have no line feed. */
    public static byte[] join(byte[] head, byte[] rest) {
        return ByteBuffer.allocate(head.length + 1 + rest.length)
                .put(head)
                .put((byte) '\n')
                .put(rest)
                .array();
    }

    public static Split split(byte[] message) {
        int end = 0;
        while (end < message.length && message[end] != '\n') {
            end++;
        }
        return new Split(
                Arrays.copyOf(message, end),
                Arrays.copyOfRange(message, Math.min(end + 1, message.length), message.length));
    }

    private static <T> Optional<T> unlessUnreadable(Supplier<@Nullable T> reading) {
        try {
            return Optional.ofNullable(reading.get());
        } catch (GattException | JacksonException | DateTimeException unreadable) {
            return Optional.empty();
        }
    }
}
