package io.gattway.fleet.carrying;

import static java.time.Duration.ofSeconds;

import io.gattway.fleet.owners.Moved;
import io.gattway.fleet.pipes.ContactLost;
import io.gattway.fleet.pipes.Peers;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.loop.Loop;
import java.time.Duration;
import reactor.core.publisher.Mono;

/** Takes an errand to a gateway that is named, which may be this one, and brings back its end. Use it on the loop. */
public final class Courier {

    /** The other gateway keeps the deadline, and can say better than this one what has gone wrong. */
    private static final Duration GRACE = ofSeconds(1);

    /** The bytes of a stream's events that may wait here for its client. */
    static final int WINDOW = 8 * 1024;

    private final Loop loop;
    private final String name;
    private final CallRunner runner;
    private final Peers peers;
    private long carried;
    private long cutShort;

    public Courier(Loop loop, String name, CallRunner runner, Peers peers) {
        this.loop = loop;
        this.name = name;
        this.runner = runner;
        this.peers = peers;
    }

    /** How many calls have been sent to other gateways. */
    public long carried() {
        return carried;
    }

    /** How many of them could have changed a device, and got no answer. */
    public long cutShort() {
        return cutShort;
    }

    /** A failure after which the errand can safely go elsewhere is one of {@link Moved}. */
    Mono<Object> deliver(String gateway, Errand errand, Errand.Reason reason) {
        if (gateway.equals(name)) {
            return runner.run(errand, reason);
        }
        Mono<Object> answer = Mono.defer(() -> {
                    carried++;
                    return peers.request(
                            gateway,
                            new Peers.Outgoing(
                                    CallRunner.SERVICE,
                                    errand.toWire(reason),
                                    errand.deadline(),
                                    errand.invocation().memory(),
                                    WINDOW));
                })
                .flatMap(reply -> Answers.read(
                        gateway,
                        reply,
                        () -> unanswered(
                                errand,
                                ErrorCode.INTERNAL_ERROR.because(
                                        "The answer of the gateway %s cannot be read. Upgrade this one."
                                                .formatted(gateway)))))
                .onErrorMap(ContactLost.class, lost -> explain(lost, errand));
        return loop.within(
                loop.since(errand.deadline()).negated().plus(GRACE),
                answer,
                () -> unanswered(
                        errand,
                        ErrorCode.TIMEOUT.because("The gateway %s has not answered in time.".formatted(gateway))));
    }

    private GattException explain(ContactLost lost, Errand errand) {
        GattException failure = ErrorCode.LINK_LOST.because(String.valueOf(lost.getMessage()));
        return errand.writes() && lost.wasSent()
                ? unanswered(errand, failure.adding("It may have carried out the call."))
                : Moved.marked(errand.failure(failure, Outcome.NOT_SENT));
    }

    private GattException unanswered(Errand errand, GattException cause) {
        cutShort += errand.writes() ? 1 : 0;
        return errand.failure(cause, Outcome.UNKNOWN);
    }
}
