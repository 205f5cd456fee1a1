package io.gattway.events;

import io.gattway.gatt.Bytes;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What one client wants to receive.
 *
 * @param greeting sent first, to this client alone
 * @param lastEventId where to resume, as the client gave it
 * @param delimiter joins notifications into messages that end with it
 */
public record StreamRequest(
        List<Topic> topics,
        Predicate<Payload> filter,
        @Nullable Payload greeting,
        @Nullable String lastEventId,
        @Nullable Bytes delimiter) {

    public static StreamRequest of(Topic topic, Predicate<Payload> filter, @Nullable String lastEventId) {
        return new StreamRequest(List.of(topic), filter, null, lastEventId, null);
    }
}
