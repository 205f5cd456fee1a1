package io.gattway.events;

import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

/** A source of related events, such as one subscription on one device. */
public final class Topic {

    // Listeners may leave while an event is being handed out.
    final Set<EventStream> listeners = new CopyOnWriteArraySet<>();

    /** The last of its events that has left the log. */
    long evictedUpTo;

    /** Where its source last started. */
    long startedAt;

    /** Whether the watchers of everything receive its events too. */
    final boolean isListed;

    public Topic() {
        this(true);
    }

    private Topic(boolean isListed) {
        this.isListed = isListed;
    }

    /** For events that another topic has in another form, and that the watchers of everything should not get twice. */
    public static Topic secondView() {
        return new Topic(false);
    }

    /** The log has all of this topic's events after this sequence number. */
    long completeAfter() {
        return Math.max(startedAt, evictedUpTo);
    }
}
