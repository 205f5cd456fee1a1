package io.gattway.device;

import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.Map;

/** What an attribute last meant when it was notified, or read by a watch or a setup. */
@Schema(name = "LatestValue")
public record LatestValue(
        @Schema(description = "The canonical path.") String path,
        @Schema(description = "When the device gave it.") Instant at,
        Map<String, Object> decoded) {}
