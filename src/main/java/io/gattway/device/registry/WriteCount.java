package io.gattway.device.registry;

import io.gattway.device.Step;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counts the writes that callers make to one device, so that it can be told whether a field may have been changed. */
final class WriteCount {

    private static final int MAX_FIELDS = 16;
    private static final int MAX_NAME = 64;

    private final Map<String, Long> sets = new HashMap<>();
    private long others;

    /** It rises when the field is set, and with each write that does not name a field. */
    long of(String field) {
        return others + sets.getOrDefault(field, 0L);
    }

    /** They count as they are queued, so that one which waits behind a set is seen to come after it. */
    void count(List<Step> steps) {
        if (steps.size() == 1 && steps.get(0) instanceof Step.SetField set && hasRoomFor(set.field())) {
            sets.merge(set.field(), 1L, Long::sum);
        } else if (!steps.stream().allMatch(step -> step instanceof Step.Read || step instanceof Step.Delay)) {
            others++;
        }
    }

    private boolean hasRoomFor(String field) {
        return sets.containsKey(field) || (sets.size() < MAX_FIELDS && field.length() <= MAX_NAME);
    }
}
