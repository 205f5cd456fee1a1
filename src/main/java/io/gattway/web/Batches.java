package io.gattway.web;

import io.gattway.access.Action;
import io.gattway.access.Permit;
import io.gattway.device.Attributes;
import io.gattway.device.CallOptions;
import io.gattway.device.Result;
import io.gattway.device.Step;
import io.gattway.gatt.AttributePath;
import java.util.List;
import reactor.core.publisher.Mono;

/** Runs a batch under the rule of its most demanding step, for REST and JSON-RPC alike. */
final class Batches {

    private Batches() {}

    static Mono<Result.Batch> run(
            Attributes attributes, Permit permit, String device, List<Step> steps, CallOptions options) {
        List<AttributePath> written = steps.stream()
                .map(step -> step instanceof Step.Exchange exchange ? exchange.request() : step)
                .filter(Step.Write.class::isInstance)
                .map(step -> ((Step.Write) step).path())
                .toList();
        return permit.attempt(
                written.isEmpty() ? Action.READ : Action.WRITE,
                () -> "batch " + AttributePath.DEVICES + device + " writing " + written,
                () -> attributes.batch(device, steps, options));
    }
}
