package io.gattway.device.registry;

import io.gattway.device.Result;
import io.gattway.device.Step;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import reactor.core.publisher.Mono;

/** Counts the writes that callers make to one device, so that it can be told whether a field may have been changed. */
final class WriteCount {

    private final Map<String, Long> sets = new HashMap<>();
    private long others;

    /** It rises when the field is set, and with each write that does not name a field. */
    long of(String field) {
        return others + sets.getOrDefault(field, 0L);
    }

    Mono<Result> counting(List<Step> steps, Mono<Result> work) {
        if (steps.size() == 1 && steps.get(0) instanceof Step.SetField set) {
            // Only a field that exists can be set, which bounds the map.
            return work.doOnSuccess(done -> sets.merge(set.field(), 1L, Long::sum));
        }
        if (!steps.stream().allMatch(step -> step instanceof Step.Read || step instanceof Step.Delay)) {
            others++;
        }
        return work;
    }
}
