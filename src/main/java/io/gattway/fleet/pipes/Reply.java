package io.gattway.fleet.pipes;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** The answer to a request. {@code items} takes one subscriber, who must come within 10 s. */
@SuppressWarnings("ArrayRecordComponent")
public record Reply(byte[] head, @Nullable Flux<byte[]> items) {

    public static Reply of(byte[] head) {
        return new Reply(head, null);
    }
}
