package io.gattway.events;

/** The kinds of event, by the names that streams print. */
public enum EventType {
    SUBSCRIBED,
    NOTIFICATION,
    ADVERTISEMENT,
    CONNECTION,
    GAP,
    WRITTEN,
    PROGRESS,
    SERVICES_CHANGED,
    ADAPTER,
    PAIRING,
    POLLED,
    PRESENCE,
    PROBLEM,
    PERIPHERAL,
    COUNTER_RESTARTED,
    FIRMWARE
}
