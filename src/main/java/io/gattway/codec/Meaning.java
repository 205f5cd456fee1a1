package io.gattway.codec;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gattway.gatt.GattException;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What bytes were found to mean, or why that failed. With neither, nobody knows their format. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Meaning(
        @Schema(
                description =
                        "What the bytes mean: a flat object of camelCase names in fixed units. A field that is not available is left out.")
        @Nullable
        Map<String, Object> decoded,

        @Schema(description = "Why bytes of a known format could not be decoded, or which fields of them are left out.")
        @Nullable
        String decodeError) {

    private static final Logger log = LoggerFactory.getLogger(Meaning.class);

    public static final Meaning UNKNOWN = new Meaning(null, null);

    /** Fields with nothing wrong. */
    public static Meaning whole(Map<String, Object> fields) {
        return new Meaning(fields, null);
    }

    /** Both together. Where they have a field of the same name, this one's stands. */
    public Meaning over(Meaning other) {
        Map<String, Object> fields = decoded == null ? other.decoded : decoded;
        if (decoded != null && other.decoded != null) {
            fields = new LinkedHashMap<>(decoded);
            other.decoded.forEach(fields::putIfAbsent);
        }
        String theirs = other.decodeError;
        if (decodeError == null || theirs == null) {
            return new Meaning(fields, decodeError == null ? theirs : decodeError);
        }
        return new Meaning(fields, theirs.contains(decodeError) ? theirs : decodeError + " " + theirs);
    }

    /** No bytes, however odd, and no faulty decoder may break a stream. */
    static Meaning of(Supplier<Optional<Meaning>> decoding) {
        try {
            return decoding.get().orElse(UNKNOWN);
        } catch (Throwable e) {
            return ofFailure(e);
        }
    }

    static Meaning ofFailure(Throwable failure) {
        if (failure instanceof GattException explained) {
            return new Meaning(null, explained.detail());
        }
        // Its message might hold the value.
        log.debug("A decoder failed with {}", failure.getClass().getName());
        return new Meaning(null, "A decoder failed with " + failure.getClass().getSimpleName() + ".");
    }
}
