package io.gattway.access;

/** How much a token may do. Each of the last three includes the one before it. */
public enum Scope {
    METRICS,
    READ,
    WRITE,
    ADMIN;

    boolean includes(Scope other) {
        return this == ADMIN || this == other || (this == WRITE && other == READ);
    }
}
