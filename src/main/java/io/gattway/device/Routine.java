package io.gattway.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonValue;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Steps that run with no client present, with the JSON that they were read from. What they write may be a password, so
 * a routine prints only each step's {@code op} and {@code path} unless it has been {@link #revealed}.
 */
public final class Routine {
    public static final int MAX_STEPS = 64;
    public static final Duration MAX_DELAY = Duration.ofMinutes(1);

    static final int MAX_JSON_BYTES = 16 * 1024;

    /** No setting bounds a reply's length here, or lowering it would make the stored file unusable. */
    private static final Steps PARSER = new Steps(1 << 20);

    private static final int ID_BYTES = 8;

    /** A step's operation and result while it runs. */
    private static final int STEP_BYTES = 1024;

    private final ArrayNode json;
    private final List<Step> steps;
    private final String id;
    private final long weight;
    private final boolean isRevealed;

    private Routine(ArrayNode json, List<Step> steps, String id, long weight, boolean isRevealed) {
        this.json = json;
        this.steps = steps;
        this.id = id;
        this.weight = weight;
        this.isRevealed = isRevealed;
    }

    /** Reads an array of steps as in a batch, whose paths start after the device. */
    public static Routine parse(String json) {
        return parse(Json.read(json.getBytes(UTF_8)), UnaryOperator.identity());
    }

    /** {@code local} turns a path as it was given into the part after the device. */
    public static Routine parse(JsonNode given, UnaryOperator<String> local) {
        if (!given.isArray() || given.isEmpty() || given.size() > MAX_STEPS) {
            throw GattException.invalid("There must be a list of 1 to %d steps.".formatted(MAX_STEPS));
        }
        List<Step> steps = List.copyOf(PARSER.batch(local, given));
        if (delayOf(steps).compareTo(MAX_DELAY) > 0) {
            throw GattException.invalid("The delays may add up to %s at most.".formatted(Text.of(MAX_DELAY)));
        }
        ArrayNode json = JsonNodeFactory.instance.arrayNode();
        given.forEach(step -> json.add(toKeep(step, local)));
        Bytes text = Bytes.ofText(json.toString());
        if (text.length() > MAX_JSON_BYTES) {
            throw ErrorCode.VALUE_TOO_LONG.because(
                    "The steps may take %d bytes as JSON, and take %d.".formatted(MAX_JSON_BYTES, text.length()));
        }
        return new Routine(
                json,
                steps,
                text.sha256().slice(0, ID_BYTES).toString(),
                Json.weightOf(json) + (long) steps.size() * STEP_BYTES,
                false);
    }

    /** In one order of fields, and with no device in its paths, as an alias may move. */
    private static ObjectNode toKeep(JsonNode step, UnaryOperator<String> local) {
        ObjectNode kept = JsonNodeFactory.instance.objectNode().set("op", step.get("op"));
        for (String field : new TreeSet<>(step.propertyNames())) {
            JsonNode value = step.get(field);
            if (!value.isNull()) {
                boolean isPath = field.equals("path") || field.equals("replyFrom");
                kept.set(field, isPath ? kept.stringNode(local.apply(value.asString())) : value.deepCopy());
            }
        }
        return kept;
    }

    /** For a failure that reaches the log or other clients, as that of a bad value quotes it. */
    public static GattException withoutPayload(GattException failure) {
        String detail = failure.detail()
                .replaceFirst(
                        "(?s)(steps\\[\\d+]: value: ).*", "$1It does not fit. Send the step in a batch to see why.")
                .replaceFirst(
                        "(?s)(steps\\[\\d+]: arguments: ).*", "$1They do not fit. Send the step in a batch to see why.")
                .replaceFirst("(?s)(steps\\[\\d+]: hex: ).* is not hex", "$1It is not hex")
                .replaceFirst("(?s)(steps\\[\\d+]: ).* is not a known field", "$1It has a field that is not known");
        return detail.equals(failure.detail()) ? failure : failure.code().because(detail);
    }

    public List<Step> steps() {
        return steps;
    }

    /** All of it, with what it writes. */
    public JsonNode json() {
        return json.deepCopy();
    }

    /** The same for equal routines, in every run of the gateway. */
    public String id() {
        return id;
    }

    /** The memory that it takes. */
    public long weight() {
        return weight;
    }

    public boolean writes() {
        return !steps.stream().allMatch(step -> step instanceof Step.Read || step instanceof Step.Delay);
    }

    /** That of all its delays. */
    public Duration delay() {
        return delayOf(steps);
    }

    private static Duration delayOf(List<Step> steps) {
        return steps.stream()
                .map(step -> step instanceof Step.Delay delay ? delay.duration() : Duration.ZERO)
                .reduce(Duration.ZERO, Duration::plus);
    }

    /** The path of the step at which the failure came, if it says so. */
    public Optional<String> pathOf(GattException failure) {
        return failure.facts().get("step") instanceof Integer step
                ? json.path(step)
                        .optional("path")
                        .map(path -> AttributePath.parse(path.asString()).toString())
                : Optional.empty();
    }

    /** An equal routine that prints as JSON whole. */
    public Routine revealed() {
        return new Routine(json, steps, id, weight, true);
    }

    @JsonValue
    JsonNode shown() {
        ArrayNode shown = json.deepCopy();
        if (!isRevealed) {
            shown.forEach(step -> ((ObjectNode) step).retain("op", "path"));
        }
        return shown;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Routine that && id.equals(that.id);
    }

    @Override
    public int hashCode() {
        return id.hashCode();
    }

    @Override
    public String toString() {
        return "Routine[" + steps.size() + " steps]";
    }
}
