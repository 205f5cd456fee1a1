package io.gattway.events;

import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

/** A source of related events, such as one subscription on one device. */
public final class Topic {

    // Listeners may leave while an event is being handed out.
    final Set<EventStream> listeners = new CopyOnWriteArraySet<>();

    /** The log has all of this topic's events after this sequence number. */
    long completeAfter;

    /** Where its source last started. */
    long startedAt;
}
