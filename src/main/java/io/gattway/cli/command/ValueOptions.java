package io.gattway.cli.command;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.gatt.Bytes;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** The ways to give the value of a write. */
final class ValueOptions {

    /** The gateway has its own limit. This one keeps an endless input out of memory. */
    private static final int MAX_FILE_MEGABYTES = 32;

    private static final int MAX_FILE_BYTES = MAX_FILE_MEGABYTES << 20;

    sealed interface Value {
        record Raw(Bytes bytes) implements Value {}

        /** The gateway encodes it, so its length is not known here. */
        record Typed(JsonNode body) implements Value {}
    }

    @Option(names = "--hex", paramLabel = "HEX", description = "Bytes, such as 01ff or '01 ff'.")
    @Nullable
    String hex;

    @Option(names = "--text", paramLabel = "TEXT", description = "Text, sent as UTF-8 with no line end.")
    @Nullable
    String text;

    @Option(
            names = "--value",
            paramLabel = "VALUE",
            description = "A number, a string or JSON, encoded by --format or by the attribute's profile.")
    @Nullable
    String value;

    @Option(names = "--format", paramLabel = "FORMAT", description = "uint8, int16be, float32, utf8, json and so on.")
    @Nullable
    String format;

    @Option(names = "--file", paramLabel = "FILE", description = "The bytes of a file, or of standard input for -.")
    @Nullable
    String file;

    /** {@code argument} is hex that was given with no option. */
    Value read(@Nullable String argument, InputStream in) {
        if (Stream.of(argument, hex, text, value, file).filter(Objects::nonNull).count() != 1) {
            throw Failure.usage("Give exactly one value: hex, --text, --value or --file.");
        }
        if (argument != null && argument.isBlank()) {
            // It is more likely a shell variable that was not set.
            throw Failure.usage("The hex is empty. To write no bytes, give --hex ''.");
        }
        if (value != null) {
            return typed(value);
        }
        if (format != null) {
            throw Failure.usage("--format says how to encode --value, so it needs one.");
        }
        if (file != null) {
            return new Value.Raw(load(file, in));
        }
        return new Value.Raw(
                text != null ? Bytes.ofText(text) : Bytes.parseHex(hex != null ? hex : requireNonNull(argument)));
    }

    private Value typed(String given) {
        String formatName = requireNonNullElse(format, "");
        Optional<JsonNode> json = formatName.matches("(?i)utf[-_]?8") ? Optional.empty() : JsonTrees.parse(given);
        if (json.isEmpty() && formatName.equalsIgnoreCase("json")) {
            throw Failure.usage("--value is not JSON, as --format json needs.");
        }
        ObjectNode body = JsonTrees.object().set("value", json.orElseGet(() -> StringNode.valueOf(given)));
        return new Value.Typed(format == null ? body : body.put("format", format));
    }

    private static Bytes load(String file, InputStream in) {
        try (InputStream source = file.equals("-") ? in : new FileInputStream(file)) {
            byte[] bytes = source.readNBytes(MAX_FILE_BYTES + 1);
            if (bytes.length > MAX_FILE_BYTES) {
                throw Failure.usage("--file takes at most %d MB.".formatted(MAX_FILE_MEGABYTES));
            }
            return Bytes.of(bytes);
        } catch (IOException e) {
            throw Failure.usage("--file cannot be read: " + e.getMessage() + ".");
        }
    }
}
