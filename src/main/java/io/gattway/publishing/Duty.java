package io.gattway.publishing;

/** A gateway's part among those of a fleet that publish under one prefix. */
public enum Duty {
    /** It holds the lease, and is in the fleet. */
    PUBLISHER,
    /** It held the lease when it lost NATS, so another may have been elected since. */
    PUBLISHER_CUT_OFF,
    STANDBY,
    /** It has been without NATS for so long that nobody can be publishing what only it hears. */
    STANDBY_CUT_OFF
}
