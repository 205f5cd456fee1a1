package io.gattway.radio.bluez.connection;

import static java.time.Duration.ofSeconds;

import io.gattway.loop.Loop;
import io.gattway.radio.ConnectFault;
import io.gattway.radio.LinkLoss;
import io.gattway.radio.bluez.client.BluezErrors;
import io.gattway.radio.bluez.dbus.BusError;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What was seen during one Connect. BlueZ's answer says neither whose the link is, nor how far a failure got. */
final class ConnectCall {

    /** A Connect that fails so late has waited in vain, and was not refused. */
    private static final Duration LONG_WAIT = ofSeconds(30);
    /** Connected longer before the answer is another bearer's: a headset has come over Classic. */
    private static final Duration LINK_TO_ANSWER = ofSeconds(5);

    private final Loop loop;
    private final long startedAt;
    private final boolean wasConnected;

    private @Nullable Long connectedAt;
    private boolean abandoned;

    ConnectCall(Loop loop, boolean wasConnected) {
        this.loop = loop;
        this.startedAt = loop.ticks();
        this.wasConnected = wasConnected;
    }

    /** Returns whether it is the first sign of a link. */
    boolean linkCameUp() {
        boolean isFirst = connectedAt == null;
        if (isFirst) {
            connectedAt = loop.ticks();
        }
        return isFirst;
    }

    /** Its caller has left. It is followed to its end all the same, as a link may still come of it. */
    void abandon() {
        abandoned = true;
    }

    boolean isAbandoned() {
        return abandoned;
    }

    /** Whether the link that the device has is not of its making. */
    boolean foundLinkOpen() {
        return wasConnected || (connectedAt != null && loop.since(connectedAt).compareTo(LINK_TO_ANSWER) > 0);
    }

    boolean hasWaitedLong() {
        return loop.since(startedAt).compareTo(LONG_WAIT) >= 0;
    }

    ConnectFault faultOf(BusError error, LinkLoss loss) {
        if (BluezErrors.isBusy(error)) {
            return new ConnectFault.Busy();
        }
        if (connectedAt != null) {
            return new ConnectFault.Dropped(loss);
        }
        return hasWaitedLong() ? new ConnectFault.Unanswered() : new ConnectFault.Refused();
    }
}
