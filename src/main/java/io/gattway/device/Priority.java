package io.gattway.device;

/** Which waiting call goes first. */
public enum Priority {
    HIGH,
    NORMAL,
    LOW
}
