package io.gattway.device;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.loop.Backoff;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** When to try a connection again: a few quick attempts make a round, and rounds grow further apart. */
final class Retries {

    private static final Backoff WITHIN_ROUND = new Backoff(ofMillis(250), ofSeconds(2));
    private static final Duration FIRST_BETWEEN_ROUNDS = ofSeconds(1);
    /** A link that drops sooner counts as a failure, so that a device which throws us out is not hammered. */
    private static final Duration STABLE_LINK = ofSeconds(10);

    private final Context context;
    private final Backoff betweenRounds;
    private int attempts;
    private int rounds;
    private @Nullable Long connectedAt;

    Retries(Context context) {
        this.context = context;
        this.betweenRounds =
                new Backoff(FIRST_BETWEEN_ROUNDS, context.settings().links().maxBackoff());
    }

    void beginRound() {
        attempts = 0;
    }

    /** The pause before the next attempt of this round, if it has any left. */
    Optional<Duration> nextInRound() {
        return ++attempts < context.settings().queue().attempts()
                ? Optional.of(WITHIN_ROUND.after(attempts, context.loop().random()))
                : Optional.empty();
    }

    void connected() {
        attempts = 0;
        connectedAt = context.loop().ticks();
    }

    Duration beforeNextRound() {
        if (connectedAt != null && context.loop().since(connectedAt).compareTo(STABLE_LINK) >= 0) {
            rounds = 0;
        }
        connectedAt = null;
        return betweenRounds.after(++rounds, context.loop().random());
    }
}
