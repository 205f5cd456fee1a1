package io.gattway.fleet.reports;

/** How a packet that a gateway delivers stands to those that have been passed on. */
enum Verdict {
    /** It is new, or it repeats the latest packet as devices do. */
    CURRENT,
    /** It is new, but a packet that was sent after it has come first. */
    LATE,
    /** Its events have been passed on, but it turns out to be newer than what was passed on after it. */
    OVERTAKEN,
    /** Its counter has started again, so it could be a replay and only its measurements count. */
    BEHIND,
    STALE
}
