package io.gattway.cli.command;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.gatt.Bytes;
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
public final class ValueOptions {

    enum LineEnd {
        LF("\n"),
        CR("\r"),
        CRLF("\r\n");

        final String characters;

        LineEnd(String characters) {
            this.characters = characters;
        }
    }

    public sealed interface Value {

        /** As the body of a request. */
        ObjectNode body();

        record Raw(Bytes bytes) implements Value {
            @Override
            public ObjectNode body() {
                return JsonTrees.object().put("hex", bytes.toString());
            }
        }

        /** The gateway encodes it, so its length is not known here. */
        record Typed(ObjectNode body) implements Value {}
    }

    @Option(names = "--hex", paramLabel = "HEX", description = "Bytes, such as 01ff or '01 ff'.")
    @Nullable
    String hex;

    @Option(names = "--text", paramLabel = "TEXT", description = "Text, sent as UTF-8.")
    @Nullable
    String text;

    @Option(names = "--line-end", paramLabel = "lf|cr|crlf", description = "What to add to --text (default: nothing).")
    @Nullable
    LineEnd lineEnd;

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
    public Value read(@Nullable String argument, InputStream in) {
        if (Stream.of(argument, hex, text, value, file).filter(Objects::nonNull).count() != 1) {
            throw Failure.usage("Give exactly one value: hex, --text, --value or --file.");
        }
        if (argument != null && argument.isBlank()) {
            // It is more likely a shell variable that was not set.
            throw Failure.usage("The hex is empty. To write no bytes, give --hex ''.");
        }
        if (lineEnd != null && text == null) {
            throw Failure.usage("--line-end is added to --text, so it needs one.");
        }
        if (value != null) {
            return typed(value);
        }
        if (format != null) {
            throw Failure.usage("--format says how to encode --value, so it needs one.");
        }
        if (file != null) {
            return new Value.Raw(InputFile.read("--file", file, in));
        }
        return new Value.Raw(
                text != null
                        ? Bytes.ofText(lineEnd == null ? text : text + lineEnd.characters)
                        : Bytes.parseHex(hex != null ? hex : requireNonNull(argument)));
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
}
