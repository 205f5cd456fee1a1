package io.gattway.gatt;

import io.swagger.v3.oas.annotations.media.Schema;

@Schema(
        name = "Outcome",
        description = "What is known about a write that failed. Only `not-sent` is always safe to repeat.")
public enum Outcome {
    /** It never left the gateway, so it is safe to repeat. */
    NOT_SENT,
    /** The device received it and said no. */
    REJECTED,
    /** It may have taken effect. */
    UNKNOWN
}
