package io.gattway.events;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gattway.json.Json;
import java.time.Instant;

/** An event with its JSON, which is made once however many clients receive it. */
public final class Event {

    /** Roughly what the objects around the JSON take, so that bounds in bytes are bounds on memory. */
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

    Event(EventId id, Instant at, Payload payload) {
        this.id = id;
        this.at = at;
        this.payload = payload;
        this.json = Json.write(new Envelope(id.toString(), payload.type(), at, payload));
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

    int weight() {
        return json.length + OVERHEAD_BYTES;
    }
}
