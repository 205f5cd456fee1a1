package io.gattway.mqtt.broker;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;

import io.gattway.loop.Backoff;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Optional;

/**
 * Finds the size from which a broker hangs up on a message. Many brokers have such a limit and do not tell it, and a
 * discovery message that is sent at each connect would keep all else from getting through. Use it on the loop.
 */
final class HangUps {

    /** No broker's limit is lower. */
    private static final int LEAST_SUSPECT = 500;

    private static final int PROOF = 3;

    /** How long that size is not tried. The network may have been at fault, so at first it is brief. */
    private static final Backoff BAN = new Backoff(ofMinutes(1), ofHours(1));

    private final Loop loop;
    private int inARow;
    private int smallest = Integer.MAX_VALUE;
    private long lastAt;
    private Duration ban = Duration.ZERO;

    HangUps(Loop loop) {
        this.loop = loop;
    }

    /** The connection has ended, and this was the largest payload that had not been confirmed. */
    void ended(int largest) {
        if (largest >= LEAST_SUSPECT) {
            inARow++;
            smallest = Math.min(smallest, largest);
            lastAt = loop.ticks();
            ban = BAN.after(inARow - PROOF + 1, loop.random());
        }
    }

    void delivered(Message message) {
        if (message.payload().length() >= smallest) {
            inARow = 0;
            smallest = Integer.MAX_VALUE;
        }
    }

    /** Present if the message should not be tried. */
    Optional<BrokerFault> objectionTo(Message message) {
        if (inARow < PROOF
                || message.payload().length() < smallest
                || loop.since(lastAt).compareTo(ban) > 0) {
            return Optional.empty();
        }
        return Optional.of(new BrokerFault(
                "The broker has hung up again and again on messages of %d bytes or more.".formatted(smallest)));
    }
}
