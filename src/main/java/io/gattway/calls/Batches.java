package io.gattway.calls;

import io.gattway.access.Action;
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

    Mono<Result.Batch> run(Invocation call) {
        return BatchRule.of(call).attempt(rule -> {
            String device = call.device();
            Mono<Result.Batch> work = attributes.batch(device, stepsOf(device, call.arguments()), call.options());
            return rule.delay().isZero() || call.permit().caller().may(Action.LINK)
                    ? work
                    : delayingAsReader(devices.addressOf(device), rule.delay(), work);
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
                all -> all.compareTo(BatchRule.READERS_DELAY) <= 0
                        ? work
                        : Mono.error(ErrorCode.LIMIT_REACHED.because(
                                "Tokens with the scope read may have %s of delays waiting for a device. Try again."
                                        .formatted(Text.of(BatchRule.READERS_DELAY)))),
                all -> readersDelays.computeIfPresent(
                        device, (same, rest) -> rest.equals(delay) ? null : rest.minus(delay)));
    }
}
