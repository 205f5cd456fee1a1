package io.gattway.events;

import io.gattway.codec.Meaning;
import io.gattway.json.Json;
import io.gattway.json.Timestamps;
import java.time.Instant;

/** The fast path for a notification's JSON. Only its meaning can hold text that needs escaping, and Jackson writes that. */
final class NotificationJson {

    private static final byte[] NO_MEANING = {'{', '}'};

    private NotificationJson() {}

    static byte[] of(String id, Instant at, Payload.Notification event) {
        byte[] meaning = event.meaning().equals(Meaning.UNKNOWN) ? NO_MEANING : Json.write(event.meaning());
        // Its fields and its closing brace become the event's.
        int tail = meaning.length - 1;
        byte[] json = Ascii.join(
                tail,
                "{\"id\":\"",
                id,
                "\",\"type\":\"notification\",\"at\":\"",
                Timestamps.print(at),
                "\",\"device\":\"",
                event.device().toString(),
                "\",\"path\":\"",
                event.path(),
                "\",\"hex\":\"",
                event.hex().toString(),
                tail == 1 ? "\"" : "\",");
        System.arraycopy(meaning, 1, json, json.length - tail, tail);
        return json;
    }
}
