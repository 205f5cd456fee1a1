package io.gattway.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An event with its JSON, which is made once however many clients receive it. */
public final class Event {

    /** Roughly what the objects around its two encodings take, so that bounds in bytes are bounds on memory. */
    private static final int OVERHEAD_BYTES = 200;

    private record Envelope(
            String id,
            EventType type,
            Instant at,
            @JsonUnwrapped Payload payload) {}

    private final EventId id;
    private final Instant at;
    private final Payload payload;
    private final byte[] json;
    private volatile byte @Nullable [] serverSent;

    Event(EventId id, Instant at, Payload payload) {
        this.id = id;
        this.at = at;
        this.payload = payload;
        this.json = payload instanceof Payload.Notification notification
                ? NotificationJson.of(id.toString(), at, notification)
                : Json.write(new Envelope(id.toString(), payload.type(), at, payload));
    }

    public EventId id() {
        return id;
    }

    public Instant at() {
        return at;
    }

    public Payload payload() {
        return payload;
    }

    /** One JSON object on one line. The array is shared: do not change it. */
    public byte[] json() {
        return json;
    }

    /** The event as a stream of Server-Sent Events carries it. This array is shared too. */
    public byte[] asServerSentEvent() {
        byte[] frame = serverSent;
        if (frame == null) {
            byte[] head = ("id: " + id + "\nevent: " + Text.of(payload.type()) + "\ndata: ").getBytes(UTF_8);
            frame = ByteBuffer.allocate(head.length + json.length + 2)
                    .put(head)
                    .put(json)
                    .put((byte) '\n')
                    .put((byte) '\n')
                    .array();
            serverSent = frame;
        }
        return frame;
    }

    int weight() {
        return 2 * json.length + OVERHEAD_BYTES;
    }
}
