package io.gattway.peripheral;

/**
 * A client's claim to answer for one characteristic. If the client vanishes the claim stays, and refuses: a stored
 * value would pass for its answer.
 */
final class Takeover {

    private final Object client;
    private boolean gone;

    Takeover(Object client) {
        this.client = client;
    }

    boolean isHeldBy(Object caller) {
        return client.equals(caller);
    }

    boolean isGone() {
        return gone;
    }

    void clientLeft() {
        gone = true;
    }
}
