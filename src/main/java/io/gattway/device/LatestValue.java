package io.gattway.device;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an attribute last meant when it was notified, or read by a watch or a setup. */
@Schema(name = "LatestValue")
public record LatestValue(
        @Schema(description = "The canonical path.") String path,
        @Schema(description = "When the device gave it.") Instant at,
        Map<String, Object> decoded,

        @Schema(description = "By field, if a profile describes the attribute. A field that it lacks then has no unit.")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable
        Map<String, String> units) {

    public LatestValue(String path, Instant at, Map<String, Object> decoded) {
        this(path, at, decoded, null);
    }

    public LatestValue withUnits(@Nullable Map<String, String> given) {
        return new LatestValue(path, at, decoded, given);
    }
}
