package io.gattway.device;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gattway.codec.Meaning;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Outcome;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a step gave. Each record's components are its JSON fields. */
@Schema(
        name = "StepResult",
        oneOf = {Result.Value.class, Result.Written.class, Result.Delayed.class})
@JsonInclude(Include.NON_NULL)
public sealed interface Result {

    /** A value that was read, or the reply of an exchange. */
    @Schema(
            name = "Value",
            examples =
                    "{path: '/api/v1/devices/C0:FF:EE:00:00:01/services/180d:0/characteristics/2a38:0', at: '2026-01-01T12:00:00.000Z', hex: '01', decoded: {site: chest}}")
    record Value(
            @Schema(description = "The canonical path.") String path,

            @Schema(description = "When the device gave it.")
            Instant at,

            Bytes hex,

            @Schema(description = "In an exchange, the hex of what followed the reply's end in its last packet.")
            @Nullable
            Bytes rest,

            @JsonUnwrapped Meaning meaning)
            implements Result {
        /** One whose meaning is not known. */
        public Value(String path, Instant at, Bytes hex, @Nullable Bytes rest) {
            this(path, at, hex, rest, Meaning.UNKNOWN);
        }

        public Value withMeaning(Meaning found) {
            return new Value(path, at, hex, rest, found);
        }
    }

    @Schema(description = "A write.")
    record Written(
            @Schema(description = "The canonical path.") String path, int bytes) implements Result {}

    @Schema(name = "Superseded", description = "A newer `latest` write took the place of this one.")
    record Superseded(boolean superseded, Outcome outcome) implements Result {}

    @Schema(description = "A delay.")
    record Delayed(Duration duration) implements Result {}

    @Schema(name = "BatchResults")
    record Batch(List<Result> results) implements Result {}
}
