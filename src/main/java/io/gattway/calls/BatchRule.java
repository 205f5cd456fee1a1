package io.gattway.calls;

import static java.time.Duration.ofSeconds;

import io.gattway.access.Action;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.json.Arguments;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/**
 * The rule of a batch's most demanding step. It comes from the steps as they were sent, so that a batch which is
 * refused for any cause is audited too.
 *
 * @param written what each step that writes names
 * @param delay its delays together
 */
public record BatchRule(Invocation call, List<String> written, Duration delay) {

    /** Delays that add up to more hold the device as a link's holder does, and other clients feel it. */
    static final Duration READERS_DELAY = ofSeconds(5);

    /** No path that names an attribute is longer. */
    private static final int MAX_AUDITED_PATH = 256;

    /** Each op that writes, and the field that says what. */
    private static final Map<String, String> WRITTEN_BY_OP =
            Map.of("write", "path", "exchange", "path", "set", "field", "command", "name");

    public static BatchRule of(Invocation call) {
        List<JsonNode> given = call.arguments().node("steps").stream()
                .flatMap(JsonNode::valueStream)
                .toList();
        List<String> written = given.stream()
                .flatMap(step -> WRITTEN_BY_OP.entrySet().stream()
                        .filter(op -> is(step, op.getKey()))
                        .map(op -> withinDevice(textOf(step, op.getValue()))))
                .toList();
        Duration delay = given.stream()
                .filter(step -> is(step, "delay"))
                .map(BatchRule::delayOf)
                .reduce(Duration.ZERO, Duration::plus);
        return new BatchRule(call, written, delay);
    }

    public boolean writes() {
        return !written.isEmpty();
    }

    /** Does the work if the caller may, and audits it. */
    public <T> Mono<T> attempt(Function<BatchRule, Mono<T>> work) {
        Action unlessWriting = delay.compareTo(READERS_DELAY) > 0 ? Action.LINK : Action.READ;
        return call.permit()
                .attempt(
                        writes() ? Action.WRITE : unlessWriting,
                        () -> "batch " + call.target()
                                + (writes()
                                        ? " writing "
                                                + written.stream().distinct().toList()
                                        : " with delays of " + Text.of(delay)),
                        () -> work.apply(this));
    }

    private static String withinDevice(String path) {
        return path.substring(0, Math.min(path.length(), MAX_AUDITED_PATH))
                .replaceFirst("^(/api/v1/devices/[^/]*)?/", "");
    }

    private static boolean is(JsonNode step, String op) {
        return textOf(step, "op").equalsIgnoreCase(op);
    }

    private static Duration delayOf(JsonNode step) {
        try {
            return Arguments.ofJson(step, "A step")
                    .duration("duration", Arguments.HOUR)
                    .orElse(Duration.ZERO);
        } catch (GattException reportedWithItsStep) {
            return Duration.ZERO;
        }
    }

    private static String textOf(JsonNode step, String field) {
        return step.path(field).isString() ? step.path(field).asString() : "";
    }
}
