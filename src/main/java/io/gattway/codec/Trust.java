package io.gattway.codec;

import static java.util.Objects.requireNonNullElse;

import io.gattway.codec.cipher.Keyring;
import io.gattway.codec.cipher.Stamp;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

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
        String error = meaning.decodeError();
        return Recognition.of(new Meaning(null, error == null && meaning.decoded() != null ? IN_THE_CLEAR : error));
    }

    /** {@code isEvent} picks the numbers that are no measurements. */
    static Recognition opened(
            Recognition found, Keyring.Freshness freshness, @Nullable Stamp stamp, Predicate<String> isEvent) {
        return switch (freshness) {
            case NEW -> found.stamped(stamp);
            case UNCOUNTED -> found;
            case REPEAT -> found.with(Meaning.UNKNOWN);
            case RESTARTED, BEHIND ->
                measurementsOf(found, isEvent, freshness == Keyring.Freshness.RESTARTED)
                        .stamped(stamp);
        };
    }

    /** A replayed temperature is soon put right. A replayed button or contact could open a door. */
    private static Recognition measurementsOf(Recognition found, Predicate<String> isEvent, boolean hasRestarted) {
        Meaning meaning = found.meaning();
        Map<String, Object> kept = new LinkedHashMap<>();
        Set<String> refused = new LinkedHashSet<>();
        requireNonNullElse(meaning.decoded(), Map.<String, Object>of()).forEach((name, value) -> {
            if (value instanceof Number && !isEvent.test(name)) {
                kept.put(name, value);
            } else {
                refused.add(name);
            }
        });
        if (!refused.isEmpty()) {
            String refusal = "The counter has started again, so this could be a replay. Left out: "
                    + String.join(", ", refused) + ". If the device was reset, send DELETE to its /counter.";
            meaning = new Meaning(kept.isEmpty() ? null : kept, meaning.decodeError()).over(new Meaning(null, refusal));
        }
        // What the device showed of a refused contact before is no longer known to hold.
        refused.addAll(found.absent());
        return new Recognition(
                meaning, refused, found.fields(), found.identity(), found.companyIsData(), hasRestarted, false);
    }
}
