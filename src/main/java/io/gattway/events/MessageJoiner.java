package io.gattway.events;

import io.gattway.codec.Meaning;
import io.gattway.events.Payload.ConnectionChanged;
import io.gattway.events.Payload.Gap;
import io.gattway.events.Payload.Notification;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Framing;
import java.util.ArrayList;
import java.util.List;

/**
 * Joins one client's notifications into messages that end with a delimiter. A message never spans a
 * gap or a reconnect, since its halves might not belong together.
 */
final class MessageJoiner {

    /** The offset in an id after which the rest of a message follows. No packet is so long. */
    static final int MID_MESSAGE = 999;

    private final Bytes delimiter;
    private final long maxLength;
    private final EventId start;
    private final Framing framing = new Framing();

    /** Set while the rest of a message passes whose beginning is lost. */
    private boolean skipping;
    /** The end of the last whole message. Resuming from there delivers the next one whole. */
    private EventId boundary;

    /** The first event is the greeting, which is no news of the link. */
    private boolean hasBegun;

    private long notices;

    MessageJoiner(Bytes delimiter, long maxLength, EventId start) {
        this.delimiter = delimiter;
        this.maxLength = maxLength;
        this.start = start;
        this.boundary = start;
        this.skipping = start.offset() == MID_MESSAGE;
    }

    List<Event> accept(Event event) {
        if (event.payload() instanceof Notification packet) {
            return join(event, packet);
        }
        boolean cutShort = !skipping && framing.pendingLength() > 0;
        framing.takeAll();
        List<Event> events = new ArrayList<>();
        if (event.payload() instanceof Gap gap) {
            skipping = gap.reason() == Gap.Cause.SLOW_CLIENT || event.id().offset() == MID_MESSAGE;
        } else {
            if (cutShort) {
                events.add(gap(event, Gap.Cause.MESSAGE_INCOMPLETE));
            }
            // A new link starts a new message. On the same link, the rest of this one is still to come.
            skipping = (skipping || cutShort) && !(event.payload() instanceof ConnectionChanged && hasBegun);
        }
        hasBegun = true;
        EventId id = event.id();
        boundary = skipping ? new EventId(id.run(), id.sequence(), MID_MESSAGE, id.notice()) : id;
        events.add(skipping ? new Event(boundary, event.at(), event.payload()) : event);
        return events;
    }

    private List<Event> join(Event event, Notification packet) {
        Bytes bytes = packet.hex();
        boolean resumesHere = event.id().sequence() == start.sequence() + 1 && start.offset() != MID_MESSAGE;
        framing.add(resumesHere ? bytes.from(Math.min(start.offset(), bytes.length())) : bytes);

        List<Event> events = new ArrayList<>();
        for (var next = framing.takeThrough(delimiter); next.isPresent(); next = framing.takeThrough(delimiter)) {
            int rest = framing.pendingLength();
            boundary = rest == 0
                    ? event.id()
                    : new EventId(event.id().run(), event.id().sequence() - 1, bytes.length() - rest, 0);
            if (skipping) {
                skipping = false;
            } else if (next.get().length() > maxLength) {
                events.add(gap(event, Gap.Cause.MESSAGE_TOO_LONG));
            } else {
                events.add(new Event(
                        boundary,
                        event.at(),
                        new Notification(packet.device(), packet.path(), next.get(), Meaning.UNKNOWN)));
            }
        }
        if (framing.pendingLength() > maxLength) {
            if (!skipping) {
                events.add(gap(event, Gap.Cause.MESSAGE_TOO_LONG));
            }
            skipping = true;
            // What might be the first part of the delimiter stays.
            framing.take(Math.max(0, framing.pendingLength() - delimiter.length() + 1));
        }
        return events;
    }

    private Event gap(Event cause, Gap.Cause reason) {
        var id = new EventId(boundary.run(), boundary.sequence(), boundary.offset(), boundary.notice() + ++notices);
        return new Event(id, cause.at(), new Gap(reason, 1L));
    }
}
