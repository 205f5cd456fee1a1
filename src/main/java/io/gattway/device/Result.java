package io.gattway.device;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gattway.codec.Meaning;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Outcome;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a step gave. Each record's components are its JSON fields. */
@JsonInclude(Include.NON_NULL)
public sealed interface Result {

    /**
     * A value that was read, or the reply of an exchange.
     *
     * @param rest what came in the reply's last packet after its end
     */
    record Value(
            String path,
            Instant at,
            Bytes hex,
            @Nullable Bytes rest,
            @JsonUnwrapped Meaning meaning) implements Result {
        /** One whose meaning is not known. */
        public Value(String path, Instant at, Bytes hex, @Nullable Bytes rest) {
            this(path, at, hex, rest, Meaning.UNKNOWN);
        }

        public Value withMeaning(Meaning found) {
            return new Value(path, at, hex, rest, found);
        }
    }

    record Written(String path, int bytes) implements Result {}

    /** A newer write took this one's place before it was sent. */
    record Superseded(boolean superseded, Outcome outcome) implements Result {}

    record Delayed(Duration duration) implements Result {}

    record Batch(List<Result> results) implements Result {}
}
