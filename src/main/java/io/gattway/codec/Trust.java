package io.gattway.codec;

import static java.util.Objects.requireNonNullElse;

import io.gattway.codec.cipher.Keyring;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** How much of a broadcast is believed. */
final class Trust {

    private static final String IN_THE_CLEAR =
            "The data is not encrypted, though the device has a key. Anyone could have sent it.";

    private Trust() {}

    /** A device with a key is believed only through it: anything else could be forged in its name. */
    static Recognition unopened(Recognition found, boolean hasKey) {
        Meaning meaning = found.meaning();
        if (!hasKey) {
            return found;
        }
        return found.with(
                meaning.decoded() == null
                        ? meaning
                        : new Meaning(null, requireNonNullElse(meaning.decodeError(), IN_THE_CLEAR)));
    }

    /** {@code isEvent} picks the numbers that are no measurements. */
    static Recognition opened(Recognition found, Keyring.Freshness freshness, Predicate<String> isEvent) {
        return switch (freshness) {
            case NEW -> found;
            case REPEAT -> found.with(Meaning.UNKNOWN);
            case RESTARTED, BEHIND ->
                new Recognition(
                        measurementsOf(found.meaning(), isEvent),
                        Set.of(),
                        found.identity(),
                        found.companyIsData(),
                        freshness == Keyring.Freshness.RESTARTED);
        };
    }

    /** A replayed temperature is soon put right. A replayed button or contact could open a door. */
    private static Meaning measurementsOf(Meaning meaning, Predicate<String> isEvent) {
        Map<String, Object> kept = new LinkedHashMap<>();
        List<String> refused = new ArrayList<>();
        requireNonNullElse(meaning.decoded(), Map.<String, Object>of()).forEach((name, value) -> {
            if (value instanceof Number && !isEvent.test(name)) {
                kept.put(name, value);
            } else {
                refused.add(name);
            }
        });
        if (refused.isEmpty()) {
            return meaning;
        }
        String refusal = "The counter has started again, so this could be a replay. Left out: "
                + String.join(", ", refused) + ". If the device was reset, send DELETE to its /counter.";
        return new Meaning(kept.isEmpty() ? null : kept, meaning.decodeError()).over(new Meaning(null, refusal));
    }
}
