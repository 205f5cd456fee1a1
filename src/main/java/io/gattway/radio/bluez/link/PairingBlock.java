package io.gattway.radio.bluez.link;

import static java.time.Duration.ofSeconds;

import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.radio.bluez.dbus.BusError;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Notices a link that a refused pairing has blocked. If a request was waiting for that pairing, be it
 * ours or a plug-in's, BlueZ sends nothing more, and a device need not hang up.
 */
public final class PairingBlock {

    /** After a refusal that has left the link usable, a request is answered by then. */
    private static final Duration ANSWER_TIME = ofSeconds(3);

    private final PairingTracker pairing;
    private final Runnable onBlocked;
    private final Alarm answer;

    /** The count of pairing events when the request was sent, until BlueZ answers it. */
    private @Nullable Integer unansweredSince;
    /** A pairing has been refused, and no request has got through since. */
    private boolean refused;

    private boolean closed;

    PairingBlock(Loop loop, PairingTracker pairing, Runnable onBlocked) {
        this.pairing = pairing;
        this.onBlocked = onBlocked;
        this.answer = new Alarm(loop);
        this.refused = pairing.hasJustRefused();
    }

    public boolean isPossible() {
        return refused || (unansweredSince != null && unansweredSince != pairing.events());
    }

    public void pairingRefused() {
        refused = true;
        if (unansweredSince != null) {
            answer.set(ANSWER_TIME, onBlocked);
        }
    }

    /** The answer is awaited though the link ends, since BlueZ may have lost the request for good. */
    <T> Mono<T> watching(Mono<T> request, boolean paired) {
        unansweredSince = pairing.events();
        if (refused && !paired) {
            answer.set(ANSWER_TIME, onBlocked);
        }
        return request.doOnEach(signal -> {
                    if (!(signal.getThrowable() instanceof BusError error) || error.isAnswer()) {
                        unansweredSince = null;
                        refused &= closed;
                        answer.cancel();
                    }
                })
                .cache();
    }

    void linkClosed() {
        closed = true;
        answer.cancel();
    }
}
