package io.gattway.codec;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gattway.gatt.GattException;
import io.swagger.v3.oas.annotations.media.Schema;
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

        @Schema(description = "Why bytes of a known format could not be decoded.") @Nullable
        String decodeError) {

    private static final Logger log = LoggerFactory.getLogger(Meaning.class);

    public static final Meaning UNKNOWN = new Meaning(null, null);

    /** No bytes, however odd, and no faulty decoder may break a stream. */
    static Meaning of(Supplier<Optional<Map<String, Object>>> decoding) {
        try {
            return decoding.get().map(fields -> new Meaning(fields, null)).orElse(UNKNOWN);
        } catch (GattException e) {
            return new Meaning(null, e.detail());
        } catch (Throwable e) {
            // Its message might hold the value.
            log.debug("A decoder failed with {}", e.getClass().getName());
            return new Meaning(null, "A decoder failed with " + e.getClass().getSimpleName() + ".");
        }
    }
}
