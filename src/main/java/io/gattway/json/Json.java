package io.gattway.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.gatt.AttributePath;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;

/** Writes the gateway's values as the API prints them, and reads JSON strictly. */
public final class Json {

    private static final int MAX_DEPTH = 32;
    /** A tree takes some 30 times the memory of a text like [{},{},...], so the size of the text is no bound. */
    private static final int MAX_TOKENS = 20_000;

    /** Jackson remembers thousands of the names that it has met. */
    private static final int MAX_NAME = 256;

    /** A node with its place in the tree, and what a call makes of it. */
    private static final int NODE_BYTES = 200;

    /** A character may take two bytes, and one more as part of a value to write. */
    private static final int CHARACTER_BYTES = 3;

    /** Jackson quotes a word that lacks its quotes, and that may be a key or a password. */
    private static final Pattern BARE_WORD = Pattern.compile("^(Unrecognized token) '[^']*'");

    private static final JsonMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .maxTokenCount(MAX_TOKENS)
                            .maxNameLength(MAX_NAME)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            // A value to write must keep every digit.
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(MapperFeature.SORT_PROPERTIES_ALPHABETICALLY)
            .addModule(new SimpleModule()
                    .addSerializer(Bytes.class, asText(Bytes::toString))
                    .addSerializer(BleUuid.class, asText(BleUuid::toString))
                    .addSerializer(DeviceAddress.class, asText(DeviceAddress::toString))
                    .addSerializer(AttributePath.class, asText(AttributePath::toString))
                    .addSerializer(Instant.class, asText(Timestamps::print))
                    .addSerializer(Duration.class, Json.<Duration>asText(Text::of))
                    .addSerializer(Enum.class, asText(constant -> Text.of((Enum<?>) constant))))
            .build();

    private static final JsonMapper OWN_FILES = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private Json() {}

    public static byte[] write(Object value) {
        return MAPPER.writeValueAsBytes(value);
    }

    /** For files that people may look at. */
    public static byte[] writeIndented(Object value) {
        var oneItemALine = new DefaultPrettyPrinter().withArrayIndenter(DefaultIndenter.SYSTEM_LINEFEED_INSTANCE);
        return (MAPPER.writer().with(oneItemALine).writeValueAsString(value) + "\n").getBytes(UTF_8);
    }

    /** Fails with {@code invalid-request} on bad syntax, a repeated field or trailing text. */
    public static JsonNode read(byte[] json) {
        return orInvalid(() -> MAPPER.readTree(json));
    }

    /** Like {@link #read}, for a few short fields of a long text. What the type has no field for takes no memory. */
    public static <T> List<T> skim(byte[] json, Class<T> type) {
        List<T> found = orInvalid(() -> MAPPER.readerForListOf(type)
                .with(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY)
                .without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .readValue(json));
        return Objects.requireNonNullElse(found, List.of());
    }

    /** The memory that a tree from a client takes, with what is made of it. */
    public static long weightOf(JsonNode node) {
        long weight = NODE_BYTES
                + (node.isString() ? (long) CHARACTER_BYTES * node.asString().length() : 0);
        for (Map.Entry<String, JsonNode> field : node.properties()) {
            weight += field.getKey().length();
        }
        for (JsonNode child : node) {
            weight += weightOf(child);
        }
        return weight;
    }

    /** Like {@link #read} with no limit on size, for the gateway's own files. */
    public static JsonNode readOwn(byte[] json) {
        return orInvalid(() -> OWN_FILES.readTree(json));
    }

    private static <T> T orInvalid(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (StreamConstraintsException e) {
            throw GattException.invalid(
                    "This JSON is too large to take: at most %d levels, %d tokens, and %d bytes in a name."
                            .formatted(MAX_DEPTH, MAX_TOKENS, MAX_NAME));
        } catch (NumberFormatException e) {
            throw GattException.invalid("This JSON has a number that is out of all range.");
        } catch (JacksonException e) {
            throw GattException.invalid("This is not valid JSON: "
                    + Text.quote(BARE_WORD.matcher(e.getOriginalMessage()).replaceFirst("$1")) + ".");
        }
    }

    private static <T> ValueSerializer<T> asText(Function<T, String> printer) {
        return new ValueSerializer<>() {
            @Override
            public void serialize(T value, JsonGenerator out, SerializationContext context) {
                out.writeString(printer.apply(value));
            }
        };
    }
}
