package io.gattway.gatt;

/** What is known about a write that failed. */
public enum Outcome {
    /** It never left the gateway, so it is safe to repeat. */
    NOT_SENT,
    /** The device received it and said no. */
    REJECTED,
    /** It may have taken effect. */
    UNKNOWN
}
