package io.gattway.calls;

import static java.time.Duration.ofSeconds;

import io.gattway.access.Action;
import io.gattway.access.Permit;
import io.gattway.device.Attributes;
import io.gattway.device.Devices;
import io.gattway.device.Result;
import io.gattway.device.Step;
import io.gattway.device.Steps;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.json.Arguments;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** Runs a batch under the rule of its most demanding step. */
final class Batches {

    /** Delays that add up to more hold the device as a link's holder does, and other clients feel it. */
    private static final Duration READERS_DELAY = ofSeconds(5);

    /** No path that names an attribute is longer. */
    private static final int MAX_AUDITED_PATH = 256;

    /** Each op that writes, and the field that says what. */
    private static final Map<String, String> WRITTEN_BY_OP =
            Map.of("write", "path", "exchange", "path", "set", "field", "command", "name");

    private final Attributes attributes;
    private final Devices devices;
    private final Steps steps;
    private final DevicePaths paths;
    private final int maxSteps;

    /** The delays of readers' batches that have not ended. Many short ones would hold a device as one long one does. */
    private final Map<DeviceAddress, Duration> readersDelays = new ConcurrentHashMap<>();

    Batches(Attributes attributes, Devices devices, Steps steps, DevicePaths paths, int maxSteps) {
        this.attributes = attributes;
        this.devices = devices;
        this.steps = steps;
        this.paths = paths;
        this.maxSteps = maxSteps;
    }

    /** The rule comes from the steps as they were sent, so that a batch which is refused for any cause is audited too. */
    Mono<Result.Batch> run(Invocation call) {
        Permit permit = call.permit();
        Arguments batch = call.arguments();
        List<JsonNode> given =
                batch.node("steps").stream().flatMap(JsonNode::valueStream).toList();
        List<String> written = given.stream()
                .flatMap(step -> WRITTEN_BY_OP.entrySet().stream()
                        .filter(op -> is(step, op.getKey()))
                        .map(op -> withinDevice(textOf(step, op.getValue()))))
                .toList();
        Duration delay = given.stream()
                .filter(step -> is(step, "delay"))
                .map(Batches::delayOf)
                .reduce(Duration.ZERO, Duration::plus);
        Action unlessWriting = delay.compareTo(READERS_DELAY) > 0 ? Action.LINK : Action.READ;
        return permit.attempt(
                written.isEmpty() ? unlessWriting : Action.WRITE,
                () -> "batch " + call.target()
                        + (written.isEmpty()
                                ? " with delays of " + Text.of(delay)
                                : " writing " + written.stream().distinct().toList()),
                () -> {
                    String device = call.device();
                    Mono<Result.Batch> work = attributes.batch(device, stepsOf(device, batch), call.options());
                    return delay.isZero() || permit.caller().may(Action.LINK)
                            ? work
                            : delayingAsReader(devices.addressOf(device), delay, work);
                });
    }

    private List<Step> stepsOf(String device, Arguments batch) {
        JsonNode given = batch.node("steps").orElseThrow(() -> Arguments.missing("steps"));
        if (!given.isArray() || given.size() > maxSteps) {
            throw GattException.invalid(
                    "steps must be an array of at most %d steps (gattway.http.max-batch-steps).".formatted(maxSteps));
        }
        return steps.batch(paths.on(device), given);
    }

    private <T> Mono<T> delayingAsReader(DeviceAddress device, Duration delay, Mono<T> work) {
        return Mono.using(
                () -> readersDelays.merge(device, delay, Duration::plus),
                all -> all.compareTo(READERS_DELAY) <= 0
                        ? work
                        : Mono.error(ErrorCode.LIMIT_REACHED.because(
                                "Tokens with the scope read may have %s of delays waiting for a device. Try again."
                                        .formatted(Text.of(READERS_DELAY)))),
                all -> readersDelays.computeIfPresent(
                        device, (same, rest) -> rest.equals(delay) ? null : rest.minus(delay)));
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
