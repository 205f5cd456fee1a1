package io.gattway.codec;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an advertisement tells of its sender. It is not offered to users.
 *
 * @param byUser whether a user's profile had a say
 * @param companyIsData whether a reading stands in the place of the company id
 * @param counterRestarted whether it is the first packet of an encryption counter that has started again
 */
public record Recognition(
        Meaning meaning, @Nullable String model, boolean byUser, boolean companyIsData, boolean counterRestarted) {

    public static final Recognition NONE = of(Meaning.UNKNOWN);

    static Recognition of(Meaning meaning) {
        return new Recognition(meaning, null, false, false, false);
    }

    Recognition with(Meaning other) {
        return new Recognition(other, model, byUser, companyIsData, counterRestarted);
    }

    /** Both together. Where they have a field of the same name, this one's stands. */
    Recognition over(Recognition other) {
        if (equals(NONE)) {
            return other;
        }
        Map<String, Object> own = meaning.decoded();
        Map<String, Object> theirs = other.meaning.decoded();
        Map<String, Object> fields = own == null ? theirs : own;
        if (own != null && theirs != null) {
            fields = new LinkedHashMap<>(own);
            theirs.forEach(fields::putIfAbsent);
        }
        String errors = Stream.of(meaning.decodeError(), other.meaning.decodeError())
                .filter(Objects::nonNull)
                .distinct()
                .collect(Collectors.joining(" "));
        return new Recognition(
                new Meaning(fields, errors.isEmpty() ? null : errors),
                model == null ? other.model : model,
                byUser || other.byUser,
                companyIsData || other.companyIsData,
                counterRestarted || other.counterRestarted);
    }
}
