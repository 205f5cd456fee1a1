package io.gattway.calls;

import static java.util.function.Predicate.not;

import io.gattway.calls.RequestBodies.Op;
import io.gattway.codec.Format;
import io.gattway.device.CallOptions;
import io.gattway.device.Devices;
import io.gattway.device.Priority;
import io.gattway.device.Step;
import io.gattway.device.Step.ReplySource;
import io.gattway.device.Step.Until;
import io.gattway.events.StreamSettings;
import io.gattway.gatt.Att;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Selector;
import io.gattway.gatt.Text;
import io.gattway.gatt.WriteMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads steps from arguments. REST calls, JSON-RPC calls and batches all go through here, so they agree. */
final class Steps {

    static final Set<String> VALUE = RequestBodies.fieldsOf(RequestBodies.Value.class);

    private static final Set<String> READ_STEP = fieldsOfStep(Options.READ, RequestBodies.Empty.class);
    private static final Set<String> WRITE_STEP = fieldsOfStep(Options.WRITE, RequestBodies.Value.class);
    private static final Set<String> EXCHANGE_STEP = fieldsOfStep(Options.EXCHANGE, RequestBodies.Exchange.class);
    private static final int MAX_DELIMITER = 16;

    private final Devices devices;
    private final int maxBatchSteps;
    private final int maxMessage;

    Steps(Devices devices, int maxBatchSteps, StreamSettings streams) {
        this.devices = devices;
        this.maxBatchSteps = maxBatchSteps;
        this.maxMessage = Math.toIntExact(streams.maxMessage().toBytes());
    }

    static CallOptions options(Arguments arguments) {
        return new CallOptions(
                arguments.duration("timeout", CallOptions.MAX_TIMEOUT).orElse(CallOptions.DEFAULT.timeout()),
                arguments.constant("priority", Priority.class).orElse(Priority.NORMAL),
                arguments.text("layout", Function.identity()).orElse(null));
    }

    static Step.Read read(AttributePath path, Arguments arguments) {
        return new Step.Read(
                path,
                offset(arguments),
                arguments.duration("maxAge", Arguments.YEAR).orElse(null),
                format(arguments));
    }

    static @Nullable Format format(Arguments arguments) {
        return arguments.text("format", Format::parse).orElse(null);
    }

    /** For a hosted attribute, which has no profile to encode with. */
    static void requireFormatForValue(Arguments arguments) {
        if (arguments.node("format").isPresent() != arguments.node("value").isPresent()) {
            throw GattException.invalid(
                    "Here value and format go together, as in {\"value\":72,\"format\":\"uint8\"}.");
        }
    }

    static Step.Write write(AttributePath path, Bytes value, Arguments arguments) {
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
                        .orElse(null));
    }

    static Bytes value(Arguments arguments) {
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

    static Bytes delimiter(String hex) {
        Bytes delimiter = Bytes.parseHex(hex);
        if (delimiter.isEmpty() || delimiter.length() > MAX_DELIMITER) {
            throw GattException.invalid("A delimiter has 1 to 16 bytes, in hex, such as 0d0a.");
        }
        return delimiter;
    }

    Step.Exchange exchange(String device, AttributePath path, Bytes value, Arguments arguments) {
        ReplySource source =
                arguments.text("replyFrom", text -> replySource(device, text)).orElse(new ReplySource.Itself());
        return new Step.Exchange(
                write(path, value, arguments),
                source,
                arguments.node("until").map(this::until).orElse(new Until.FirstPacket()));
    }

    List<Step> batch(String device, Arguments arguments) {
        JsonNode steps = arguments.node("steps").orElseThrow(() -> Arguments.missing("steps"));
        if (!steps.isArray() || steps.size() > maxBatchSteps) {
            throw GattException.invalid("steps must be an array of at most %d steps (gattway.http.max-batch-steps)."
                    .formatted(maxBatchSteps));
        }
        List<Step> parsed = new ArrayList<>();
        for (JsonNode step : steps) {
            try {
                parsed.add(step(device, Arguments.ofJson(step, "A step").withoutNulls()));
            } catch (GattException e) {
                throw e.at("steps[" + parsed.size() + "]").with("step", parsed.size());
            }
        }
        return parsed;
    }

    private Step step(String device, Arguments step) {
        Op op = step.constant("op", Op.class).orElseThrow(() -> Arguments.missing("op"));

        step.only(
                switch (op) {
                    case READ -> READ_STEP;
                    case WRITE -> WRITE_STEP;
                    case EXCHANGE -> EXCHANGE_STEP;
                    case DELAY -> Set.of("op", "duration");
                });
        Supplier<AttributePath> path = () -> step.require("path", text -> pathWithin(device, text));
        return switch (op) {
            case READ -> read(path.get(), step);
            case WRITE -> write(path.get(), value(step), step);
            case EXCHANGE -> exchange(device, path.get(), value(step), step);
            case DELAY ->
                new Step.Delay(
                        step.duration("duration", Arguments.HOUR).orElseThrow(() -> Arguments.missing("duration")));
        };
    }

    /** No write in a batch can be replaced, so a step has no {@code latest}. */
    private static Set<String> fieldsOfStep(List<Parameter> options, Class<? extends Record> body) {
        return Arguments.union(
                Set.of("op", "path"),
                Parameter.namesOf(
                        options.stream().filter(not(Options.LATEST::equals)).toList()),
                RequestBodies.fieldsOf(body));
    }

    /** A full path, which must be on this device, or the part after the device. */
    AttributePath pathWithin(String device, String path) {
        if (!path.startsWith("/api/")) {
            return AttributePath.parse(Target.decode(path));
        }
        Target target = Target.parse(path);
        if (!devices.findAddress(target.name()).equals(Optional.of(devices.addressOf(device)))) {
            throw GattException.invalid(Text.quote(path) + " is on another device.");
        }
        return target.requireAttribute();
    }

    private ReplySource replySource(String device, String text) {
        return text.contains("/")
                ? new ReplySource.At(pathWithin(device, text))
                : new ReplySource.Sibling(Selector.parse(Target.decode(text)));
    }

    private Until until(JsonNode node) {
        Arguments until = Arguments.ofJson(node, "until").only(RequestBodies.fieldsOf(RequestBodies.Until.class));
        List<Until> given = Stream.<Optional<Until>>of(
                        until.text("delimiter", Steps::delimiter).map(Until.Delimiter::new),
                        until.number("length", 1, maxMessage).map(Until.Length::new),
                        until.duration("quiet", Arguments.HOUR).map(Until.Quiet::new))
                .flatMap(Optional::stream)
                .toList();
        if (given.size() != 1) {
            throw GattException.invalid("until takes exactly one of delimiter, length and quiet.");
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
