package io.gattway.device.link;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.device.scan.Sighting;
import io.gattway.loop.Loop;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;

/**
 * One connect that the radio has not answered, and what has been heard of its device meanwhile.
 *
 * <p>Linux connects at the first advertisement that it can, and hears no more of the device then. It
 * does not always say when it cannot. A device that goes on being heard is the sign of that.
 */
final class PendingConnect {

    /** Two may pass while the controller is busy with another device. */
    private static final int ADVERTISEMENTS_FOR_STALL = 3;

    private static final Duration SHORTEST_STALL = ofMillis(1500);
    /** Another adapter's report of the same advertisement comes well within this time. */
    private static final Duration REPORT_SPREAD = ofSeconds(1);
    /** BlueZ answers after 40 s, unless Linux has given up in silence. */
    private static final Duration LIFETIME = ofSeconds(45);
    /** How long Linux may wait for the advertisement after the one that it heard. */
    private static final Duration INITIATING = ofSeconds(20);

    private final Loop loop;
    private final Sighting via;
    private final boolean alone;
    private final boolean startedFull;
    private final long startedAt;
    private final Disposable.Swap call = Disposables.swap();

    private int linksMade;
    private int heard;
    private long firstHeard;
    private long lastHeard;
    private @Nullable Long heardElsewhere;

    PendingConnect(Loop loop, Sighting via, boolean alone) {
        this.alone = alone;
        this.loop = loop;
        this.via = via;
        this.startedFull = via.adapter().links().isFull();
        this.startedAt = loop.ticks();
        this.linksMade = via.adapter().links().made();
    }

    Sighting via() {
        return via;
    }

    /** Whether it was made in a turn of its own. */
    boolean wasAlone() {
        return alone;
    }

    Disposable.Swap call() {
        return call;
    }

    void heard(Sighting by) {
        long now = loop.ticks();
        if (!by.equals(via)) {
            if (heardElsewhere == null && !via.wasHeardWithin(REPORT_SPREAD)) {
                heardElsewhere = now;
            }
            return;
        }
        heardElsewhere = null;
        // What was heard before another link came up may only have lost the race.
        if (heard == 0 || linksMade != via.adapter().links().made()) {
            linksMade = via.adapter().links().made();
            heard = 0;
            firstHeard = now;
        }
        heard++;
        lastHeard = now;
    }

    boolean isOlderThan(Duration age) {
        return loop.since(startedAt).compareTo(age) >= 0;
    }

    /** Whether the device is there, and yet the controller does not connect. */
    boolean isStalled() {
        return !via.isConnected()
                && heard >= ADVERTISEMENTS_FOR_STALL
                && lastHeard - firstHeard >= SHORTEST_STALL.toNanos();
    }

    /** Whether only another adapter hears the device. */
    boolean isOutOfRange() {
        return !via.isConnected()
                && heardElsewhere != null
                && loop.since(heardElsewhere).compareTo(REPORT_SPREAD) >= 0;
    }

    /** Whether the room that it had is gone, or it was made without and so is likely dead. */
    boolean hasRoomChanged() {
        return !via.isConnected() && startedFull != via.adapter().links().isFull();
    }

    boolean hasExpired() {
        return !via.isConnected() && isOlderThan(LIFETIME) && !via.wasHeardWithin(INITIATING);
    }
}
