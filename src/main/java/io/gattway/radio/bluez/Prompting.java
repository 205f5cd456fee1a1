package io.gattway.radio.bluez;

import static java.time.Duration.ofSeconds;

import io.gattway.loop.Loop;
import io.gattway.radio.Prompt;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The question that one device's pairing waits on, and whether we have just refused one. */
final class Prompting {

    /** How long a failure is put down to the refusal. BlueZ waits 2 s before it closes a link. */
    private static final Duration AFTERMATH = ofSeconds(5);

    private final Loop loop;
    private @Nullable Prompt open;
    private @Nullable Long refusedAt;

    Prompting(Loop loop) {
        this.loop = loop;
    }

    void asked(Prompt prompt) {
        withdraw();
        open = prompt;
    }

    void withdraw() {
        if (open != null) {
            open.withdraw();
            open = null;
        }
    }

    /** The kernel now drops the link, and BlueZ fails the request in flight as if that were all. */
    void refused() {
        refusedAt = loop.ticks();
    }

    boolean hasJustRefused() {
        return refusedAt != null && loop.since(refusedAt).compareTo(AFTERMATH) < 0;
    }

    void forgetRefusal() {
        refusedAt = null;
    }
}
