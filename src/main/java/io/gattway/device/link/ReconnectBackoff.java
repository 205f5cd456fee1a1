package io.gattway.device.link;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.gatt.DisconnectReason;
import io.gattway.loop.Backoff;
import io.gattway.loop.Loop;
import java.time.Duration;

/** How long a held link stays down before it is tried again. */
final class ReconnectBackoff {

    /** Short, as a device that has just hung up may wake again at any time. */
    private static final Backoff BRIEF = new Backoff(ofMillis(500), ofMillis(500));
    /** Longer than a failing attempt takes. */
    private static final Duration ATTEMPT = ofSeconds(60);

    private final Loop loop;
    private final Backoff growing;
    private int inARow;
    private long lastPause;

    ReconnectBackoff(Loop loop, Duration longest) {
        this.loop = loop;
        this.growing = new Backoff(ofSeconds(1), longest);
    }

    /** It grows only while the same kind of fault keeps coming back. */
    Duration after(DisconnectReason reason) {
        boolean wouldRecur = switch (reason) {
            case DEVICE_UNREACHABLE, PAIRING_REFUSED, STALE_BOND, ADAPTER_UNAVAILABLE, MOVED -> true;
            default -> false;
        };
        if (!wouldRecur || loop.since(lastPause).compareTo(growing.cap().plus(ATTEMPT)) > 0) {
            inARow = 0;
        }
        lastPause = loop.ticks();
        return wouldRecur ? growing.after(++inARow, loop.random()) : BRIEF.after(1, loop.random());
    }
}
