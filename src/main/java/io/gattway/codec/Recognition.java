package io.gattway.codec;

import static java.util.Objects.requireNonNullElse;

import io.gattway.codec.cipher.Stamp;
import io.gattway.codec.field.FieldSource;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an advertisement tells of its sender. It is not offered to users.
 *
 * @param absent the fields that it says are not available, such as the temperature of an empty socket
 * @param fields describes the fields of the meaning
 * @param companyIsData whether a reading stands in the place of the company id
 * @param counterRestarted whether it is the first packet of an encryption counter that has started again
 * @param isCounted whether its encryption counter proves that it is no repeat
 * @param stamp absent unless it has an encryption counter and is no repeat
 */
public record Recognition(
        Meaning meaning,
        Set<String> absent,
        FieldSource fields,
        @Nullable Identity identity,
        boolean companyIsData,
        boolean counterRestarted,
        boolean isCounted,
        @Nullable Stamp stamp) {

    public static final Recognition NONE = of(Meaning.UNKNOWN);

    public Recognition(
            Meaning meaning,
            Set<String> absent,
            FieldSource fields,
            @Nullable Identity identity,
            boolean companyIsData,
            boolean counterRestarted,
            boolean isCounted) {
        this(meaning, absent, fields, identity, companyIsData, counterRestarted, isCounted, null);
    }

    static Recognition of(Meaning meaning) {
        return of(meaning, Set.of(), FieldSource.UNKNOWN);
    }

    static Recognition of(Meaning meaning, Set<String> absent, FieldSource fields) {
        return new Recognition(meaning, absent, fields, null, false, false, false);
    }

    public @Nullable String model() {
        return identity == null ? null : identity.model();
    }

    /** For a packet of which less is believed than it says. */
    Recognition with(Meaning other) {
        return new Recognition(other, Set.of(), fields, identity, companyIsData, counterRestarted, false);
    }

    Recognition stamped(@Nullable Stamp given) {
        return new Recognition(
                meaning,
                absent,
                fields,
                identity,
                companyIsData,
                counterRestarted,
                given != null && !given.isBehind(),
                given);
    }

    /** Both together. Where they have a field of the same name, this one's stands. */
    Recognition over(Recognition other) {
        Map<String, Object> own = requireNonNullElse(meaning.decoded(), Map.of());
        return new Recognition(
                meaning.over(other.meaning),
                Stream.concat(absent.stream(), other.absent.stream()).collect(Collectors.toSet()),
                (name, value) -> (own.containsKey(name) ? fields : other.fields).describe(name, value),
                identity == null || (other.identity != null && other.identity.outranks(identity))
                        ? other.identity
                        : identity,
                companyIsData || other.companyIsData,
                counterRestarted || other.counterRestarted,
                isCounted || other.isCounted,
                stamp == null ? other.stamp : stamp);
    }
}
