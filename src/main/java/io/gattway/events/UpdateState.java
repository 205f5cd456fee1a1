package io.gattway.events;

/** How far a firmware update has come. */
public enum UpdateState {
    CONNECTING,
    UPLOADING,
    RESTARTING,
    CONFIRMING,
    DONE,
    FAILED;

    public boolean hasEnded() {
        return this == DONE || this == FAILED;
    }
}
