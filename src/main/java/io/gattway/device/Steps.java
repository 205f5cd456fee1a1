package io.gattway.device;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.gattway.codec.Format;
import io.gattway.device.Step.ReplySource;
import io.gattway.device.Step.Until;
import io.gattway.gatt.Att;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Selector;
import io.gattway.gatt.Text;
import io.gattway.gatt.WriteMode;
import io.gattway.json.Arguments;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * Reads steps from arguments. Calls, batches, settings and profiles all go through here, so they agree. Where a method
 * takes {@code local}, that turns a path as it was given into the part after the device. It is not offered to users.
 */
public final class Steps {
    /** The fields that spell a value to write. */
    public static final Set<String> VALUE = Set.of("hex", "base64", "text", "value", "format");

    private static final Set<String> ANY_STEP = Set.of("op", "path", "force");
    private static final Set<String> READ_STEP = Arguments.union(ANY_STEP, Set.of("offset", "maxAge", "format"));

    /** No write in a batch can be replaced, so a step has no {@code latest}. */
    private static final Set<String> WRITE_STEP =
            Arguments.union(ANY_STEP, VALUE, Set.of("mode", "offset", "chunk", "pace"));

    private static final Set<String> EXCHANGE_STEP =
            Arguments.union(ANY_STEP, VALUE, Set.of("mode", "chunk", "pace", "replyFrom", "until"));
    private static final Set<String> DELAY_STEP = Set.of("op", "duration");
    private static final Set<String> SET_STEP = Set.of("op", "field", "value", "force");
    private static final Set<String> COMMAND_STEP = Set.of("op", "name", "arguments", "force");
    private static final Set<String> UNTIL = Set.of("delimiter", "length", "quiet", "frame");
    private static final int MAX_DELIMITER = 16;

    /** Those of all kinds of step. */
    static final Set<String> FIELDS =
            Arguments.union(READ_STEP, WRITE_STEP, EXCHANGE_STEP, DELAY_STEP, SET_STEP, COMMAND_STEP);

    public enum Op {
        READ,
        WRITE,
        EXCHANGE,
        DELAY,
        SET,
        COMMAND
    }

    private final int maxMessage;

    public Steps(int maxMessage) {
        this.maxMessage = maxMessage;
    }

    public static CallOptions options(Arguments arguments) {
        return new CallOptions(
                arguments.duration("timeout", CallOptions.MAX_TIMEOUT).orElse(CallOptions.DEFAULT.timeout()),
                arguments.constant("priority", Priority.class).orElse(Priority.NORMAL),
                arguments.text("layout", Function.identity()).orElse(null));
    }

    public static Step.Read read(AttributePath path, Arguments arguments) {
        return new Step.Read(
                path,
                offset(arguments),
                arguments.duration("maxAge", Arguments.YEAR).orElse(null),
                format(arguments),
                force(arguments));
    }

    public static boolean force(Arguments arguments) {
        return arguments.flag("force").orElse(false);
    }

    public static @Nullable Format format(Arguments arguments) {
        return arguments.text("format", Format::parse).orElse(null);
    }

    /** For a hosted attribute, which has no profile to encode with. */
    public static void requireFormatForValue(Arguments arguments) {
        if (arguments.node("format").isPresent() != arguments.node("value").isPresent()) {
            throw GattException.invalid(
                    "Here value and format go together, as in {\"value\":72,\"format\":\"uint8\"}.");
        }
    }

    public static Step.Write write(AttributePath path, Bytes value, Arguments arguments) {
        if (arguments.node("format").isPresent() && arguments.node("value").isEmpty()) {
            throw GattException.invalid("format says how to encode value, so it needs one.");
        }
        Duration pace = arguments.duration("pace", Arguments.HOUR).orElse(Duration.ZERO);
        Optional<Step.Chunking> chunking = arguments.scalar(
                "chunk",
                size -> new Step.Chunking(
                        size.equals("auto") ? null : Text.parseInt(size, 1, Att.MAX_VALUE_LENGTH), pace));
        if (chunking.isEmpty() && arguments.node("pace").isPresent()) {
            throw GattException.invalid("pace is the pause between chunks, so it needs chunk.");
        }
        return new Step.Write(
                path,
                value,
                arguments.constant("mode", WriteMode.class).orElse(null),
                offset(arguments),
                arguments.flag("latest").orElse(false),
                chunking.orElse(null),
                arguments
                        .node("value")
                        .filter(typed -> arguments.node("format").isEmpty())
                        .orElse(null),
                force(arguments));
    }

    public static Bytes value(Arguments arguments) {
        List<Bytes> given = Stream.of(
                        arguments.longText("hex", Bytes::parseHex),
                        arguments.longText("base64", Steps::base64),
                        arguments.longText("text", Bytes::ofText),
                        arguments.node("value").map(typed -> encode(typed, arguments)))
                .flatMap(Optional::stream)
                .toList();
        if (given.size() != 1) {
            throw GattException.invalid("Give exactly one of hex, base64, text and value, such as {\"hex\":\"01ff\"}.");
        }
        return given.get(0);
    }

    public static Bytes delimiter(String hex) {
        Bytes delimiter = Bytes.parseHex(hex);
        if (delimiter.isEmpty() || delimiter.length() > MAX_DELIMITER) {
            throw GattException.invalid("A delimiter has 1 to 16 bytes, in hex, such as 0d0a.");
        }
        return delimiter;
    }

    public Step.Exchange exchange(UnaryOperator<String> local, AttributePath path, Bytes value, Arguments arguments) {
        ReplySource source =
                arguments.text("replyFrom", text -> replySource(local, text)).orElse(new ReplySource.Itself());
        return new Step.Exchange(
                write(path, value, arguments),
                source,
                arguments.node("until").map(this::until).orElse(new Until.FrameOrPacket()));
    }

    public static Step.SetField set(Arguments arguments) {
        String field = arguments.require("field", Function.identity());
        Optional<JsonNode> value = arguments.node("value");
        Optional<JsonNode> text = arguments.longText("text", JsonNodeFactory.instance::stringNode);
        if (value.isPresent() && text.isPresent()) {
            throw GattException.invalid("Give value or text, not both.");
        }
        return new Step.SetField(
                field,
                value.or(() -> text).orElseThrow(() -> Arguments.missing("value")),
                force(arguments),
                text.isPresent());
    }

    public static Step.Command command(Arguments arguments) {
        return new Step.Command(
                arguments.require("name", Function.identity()),
                arguments.node("arguments").orElseGet(JsonNodeFactory.instance::objectNode),
                force(arguments));
    }

    /** A failure says at which step it came. */
    public List<Step> batch(UnaryOperator<String> local, JsonNode steps) {
        List<Step> parsed = new ArrayList<>();
        for (JsonNode step : steps) {
            try {
                parsed.add(step(local, Arguments.ofJson(step, "A step").withoutNulls()));
            } catch (GattException e) {
                throw e.at("steps[" + parsed.size() + "]").with("step", parsed.size());
            }
        }
        return parsed;
    }

    private Step step(UnaryOperator<String> local, Arguments step) {
        Op op = step.constant("op", Op.class).orElseThrow(() -> Arguments.missing("op"));

        step.only(
                switch (op) {
                    case READ -> READ_STEP;
                    case WRITE -> WRITE_STEP;
                    case EXCHANGE -> EXCHANGE_STEP;
                    case DELAY -> DELAY_STEP;
                    case SET -> SET_STEP;
                    case COMMAND -> COMMAND_STEP;
                });
        Supplier<AttributePath> path = () -> step.require("path", text -> AttributePath.parse(local.apply(text)));
        return switch (op) {
            case SET -> set(step);
            case COMMAND -> command(step);
            case READ -> read(path.get(), step);
            case WRITE -> write(path.get(), value(step), step);
            case EXCHANGE -> exchange(local, path.get(), value(step), step);
            case DELAY ->
                new Step.Delay(
                        step.duration("duration", Arguments.HOUR).orElseThrow(() -> Arguments.missing("duration")));
        };
    }

    private static ReplySource replySource(UnaryOperator<String> local, String text) {
        return text.contains("/")
                ? new ReplySource.At(AttributePath.parse(local.apply(text)))
                : new ReplySource.Sibling(Selector.parse(local.apply(text)));
    }

    private Until until(JsonNode node) {
        Arguments until = Arguments.ofJson(node, "until").only(UNTIL);
        List<Until> given = Stream.<Optional<Until>>of(
                        until.text("delimiter", Steps::delimiter).map(Until.Delimiter::new),
                        until.number("length", 1, maxMessage).map(Until.Length::new),
                        until.duration("quiet", Arguments.HOUR).map(Until.Quiet::new),
                        until.flag("frame").filter(wanted -> wanted).map(wanted -> new Until.Frame()))
                .flatMap(Optional::stream)
                .toList();
        if (given.size() != 1) {
            throw GattException.invalid("until takes exactly one of delimiter, length, quiet and frame.");
        }
        return given.get(0);
    }

    /** With no format the bytes are left for the attribute's profile or descriptor to give. */
    private static Bytes encode(JsonNode value, Arguments arguments) {
        Optional<Format> format = arguments.text("format", Format::parse);
        try {
            return format.map(given -> given.encode(value)).orElse(Bytes.EMPTY);
        } catch (GattException e) {
            throw e.at("value");
        }
    }

    private static int offset(Arguments arguments) {
        return arguments.number("offset", 0, Att.MAX_VALUE_LENGTH).orElse(0);
    }

    private static Bytes base64(String text) {
        try {
            // The base64 command wraps its lines.
            return Bytes.of(Base64.getDecoder()
                    .decode(text.replaceAll("[\\r\\n]", "").replace('-', '+').replace('_', '/')));
        } catch (IllegalArgumentException e) {
            throw GattException.invalid("This is not Base64.");
        }
    }
}
