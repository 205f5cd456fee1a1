package io.gattway.events;

import io.gattway.gatt.Bytes;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What one client wants to receive.
 *
 * @param greeting sent first, to this client alone
 * @param lastEventId where to resume, as the client gave it
 * @param delimiter joins notifications into messages that end with it
 * @param interval thins each device's advertisements to about one in so long, unless it is zero
 */
public record StreamRequest(
        List<Topic> topics,
        Predicate<Payload> filter,
        @Nullable Payload greeting,
        @Nullable String lastEventId,
        @Nullable Bytes delimiter,
        Duration interval) {

    public StreamRequest(
            List<Topic> topics,
            Predicate<Payload> filter,
            @Nullable Payload greeting,
            @Nullable String lastEventId,
            @Nullable Bytes delimiter) {
        this(topics, filter, greeting, lastEventId, delimiter, Duration.ZERO);
    }

    public StreamRequest thinnedTo(Duration every) {
        return new StreamRequest(topics, filter, greeting, lastEventId, delimiter, every);
    }

    public static StreamRequest of(Topic topic, Predicate<Payload> filter, @Nullable String lastEventId) {
        return new StreamRequest(List.of(topic), filter, null, lastEventId, null);
    }
}
