package io.gattway.device;

/** What a queued call does. */
public enum OperationKind {
    READ,
    WRITE,
    EXCHANGE,
    BATCH,
    DELAY,
    PAIR,
    SUBSCRIBE,
    UNSUBSCRIBE,
    CONVERSATION
}
