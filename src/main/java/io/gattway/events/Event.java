package io.gattway.events;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An event with its JSON, which is made once however many clients receive it. */
public final class Event {

    /** Roughly what the objects around its two encodings take, so that bounds in bytes are bounds on memory. */
    private static final int OVERHEAD_BYTES = 200;

    private record Envelope(
            String id,
            EventType type,
            Instant at,
            @JsonUnwrapped Payload payload,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String gateway) {}

    private final EventId id;
    private final String printedId;
    private final Instant at;
    private final Payload payload;
    private final byte[] json;
    private volatile byte @Nullable [] serverSent;

    Event(EventId id, Instant at, Payload payload) {
        this(id, at, payload, null);
    }

    /** {@code gateway} is the one of a fleet that it comes from, where a stream has those of several. */
    Event(EventId id, Instant at, Payload payload, @Nullable String gateway) {
        this.id = id;
        this.printedId = id.toString();
        this.at = at;
        this.payload = payload;
        byte[] usual = EventJson.tryWrite(printedId, at, payload, gateway);
        this.json = usual != null ? usual : Json.write(new Envelope(printedId, payload.type(), at, payload, gateway));
    }

    private Event(String id, Instant at, Payload payload, byte[] json) {
        this.id = EventId.tryParse(id).orElse(EventId.UNKNOWN);
        this.printedId = id;
        this.at = at;
        this.payload = payload;
        this.json = json;
    }

    /** An event of another gateway, with the JSON that it has made. It is not offered to users. */
    public static Event relayed(String id, Instant at, Payload payload, byte[] json) {
        return new Event(id, at, payload, json);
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
            frame = Ascii.join(json.length + 2, "id: ", printedId, "\nevent: ", Text.of(payload.type()), "\ndata: ");
            System.arraycopy(json, 0, frame, frame.length - json.length - 2, json.length);
            Arrays.fill(frame, frame.length - 2, frame.length, (byte) '\n');
            serverSent = frame;
        }
        return frame;
    }

    /** An event for one client alone. It resumes from there as from the event before, or with a gap if it had none. */
    public static Event notice(@Nullable Event before, Payload payload) {
        EventId at = before == null ? EventId.UNKNOWN : before.id;
        return new Event(new EventId(at.run(), at.sequence(), at.offset(), at.notice() + 1), Instant.now(), payload);
    }

    int weight() {
        return 2 * json.length + OVERHEAD_BYTES;
    }
}
