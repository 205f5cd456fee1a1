package io.gattway.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.codec.Meaning;
import io.gattway.json.Json;
import io.gattway.json.Timestamps;
import java.time.Instant;

/** The fast path for a notification's JSON. Only its meaning can hold text that needs escaping, and Jackson writes that. */
final class NotificationJson {

    private NotificationJson() {}

    static byte[] of(String id, Instant at, Payload.Notification event) {
        String fields = "{\"id\":\"" + id + "\",\"type\":\"notification\",\"at\":\"" + Timestamps.print(at)
                + "\",\"device\":\"" + event.device() + "\",\"path\":\"" + event.path() + "\",\"hex\":\"" + event.hex();
        if (event.meaning().equals(Meaning.UNKNOWN)) {
            return (fields + "\"}").getBytes(UTF_8);
        }
        return (fields + "\"," + new String(Json.write(event.meaning()), UTF_8).substring(1)).getBytes(UTF_8);
    }
}
