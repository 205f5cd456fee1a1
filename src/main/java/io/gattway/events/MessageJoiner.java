package io.gattway.events;

import static java.util.Objects.requireNonNull;

import io.gattway.codec.Meaning;
import io.gattway.events.Payload.ConnectionChanged;
import io.gattway.events.Payload.Gap;
import io.gattway.events.Payload.Notification;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Framing;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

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
    private final Queue<Event> ready = new ArrayDeque<>(2);

    /** Set while the rest of a message passes whose beginning is lost. */
    private boolean skipping;
    /** The end of the last whole message. Resuming from there delivers the next one whole. */
    private EventId boundary;

    /** The first event is the greeting, which is no news of the link. */
    private boolean hasBegun;

    private long notices;

    /** The packet in which more messages may end. One can end hundreds, so they are made as they are asked for. */
    private @Nullable Event packet;

    private @Nullable Event latest;

    MessageJoiner(Bytes delimiter, long maxLength, EventId start) {
        this.delimiter = delimiter;
        this.maxLength = maxLength;
        this.start = start;
        this.boundary = start;
        this.skipping = start.offset() == MID_MESSAGE;
    }

    boolean hasMore() {
        return packet != null || !ready.isEmpty();
    }

    /** What an unfinished message will weigh as an event, in which it is hex and stands twice. */
    long weight() {
        return 4L * framing.pendingLength();
    }

    /** Call it only while it has no more to give. */
    void accept(Event event) {
        latest = event;
        if (event.payload() instanceof Notification notification) {
            Bytes bytes = notification.hex();
            boolean resumesHere = event.id().sequence() == start.sequence() + 1 && start.offset() != MID_MESSAGE;
            framing.add(resumesHere ? bytes.from(Math.min(start.offset(), bytes.length())) : bytes);
            packet = event;
            return;
        }
        boolean cutShort = !skipping && framing.pendingLength() > 0;
        framing.takeAll();
        if (event.payload() instanceof Gap gap) {
            skipping = gap.reason() == Gap.Cause.SLOW_CLIENT || event.id().offset() == MID_MESSAGE;
        } else {
            if (cutShort) {
                ready.add(gap(event, Gap.Cause.MESSAGE_INCOMPLETE));
            }
            // A new link starts a new message. On the same link, the rest of this one is still to come.
            skipping = (skipping || cutShort) && !(event.payload() instanceof ConnectionChanged && hasBegun);
        }
        hasBegun = true;
        EventId id = event.id();
        boundary = skipping ? new EventId(id.run(), id.sequence(), MID_MESSAGE, id.notice()) : id;
        ready.add(skipping ? new Event(boundary, event.at(), event.payload()) : event);
    }

    /** The next whole message or other event, if there is one. */
    @Nullable
    Event next() {
        while (packet != null && ready.isEmpty()) {
            Event event = packet;
            framing.takeThrough(delimiter).ifPresentOrElse(message -> ended(event, message), this::packetUsedUp);
        }
        return ready.poll();
    }

    /** Memory is short. The client gets a gap in place of the message that has begun. */
    void dropUnfinished() {
        if (packet == null && framing.pendingLength() >= delimiter.length()) {
            skipRest();
        }
    }

    void clear() {
        framing.takeAll();
        ready.clear();
        packet = null;
    }

    private void ended(Event event, Bytes message) {
        var last = (Notification) event.payload();
        int rest = framing.pendingLength();
        if (rest == 0) {
            boundary = event.id();
            packet = null;
        } else {
            boundary = new EventId(
                    event.id().run(), event.id().sequence() - 1, last.hex().length() - rest, 0);
        }
        if (skipping) {
            skipping = false;
        } else if (message.length() > maxLength) {
            ready.add(gap(event, Gap.Cause.MESSAGE_TOO_LONG));
        } else {
            ready.add(new Event(
                    boundary, event.at(), new Notification(last.device(), last.path(), message, Meaning.UNKNOWN)));
        }
    }

    private void packetUsedUp() {
        packet = null;
        if (skipping || framing.pendingLength() > maxLength) {
            skipRest();
        }
    }

    private void skipRest() {
        if (!skipping) {
            ready.add(gap(requireNonNull(latest), Gap.Cause.MESSAGE_TOO_LONG));
        }
        skipping = true;
        // What might be the first part of the delimiter stays.
        framing.take(Math.max(0, framing.pendingLength() - delimiter.length() + 1));
    }

    private Event gap(Event cause, Gap.Cause reason) {
        var id = new EventId(boundary.run(), boundary.sequence(), boundary.offset(), boundary.notice() + ++notices);
        return new Event(id, cause.at(), new Gap(reason, 1L));
    }
}
