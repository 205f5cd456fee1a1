package io.gattway.fleet.members;

/** What one gateway knows of another. */
public enum MemberState {
    ONLINE,
    /** It has left the fleet on purpose. */
    STOPPED,
    /** It has died, or has lost NATS. */
    UNREACHABLE,
    /** It runs a release whose messages this one cannot read. */
    INCOMPATIBLE,
    /** This gateway has lost NATS, or has only just found it again. */
    UNKNOWN
}
