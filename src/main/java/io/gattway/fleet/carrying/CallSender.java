package io.gattway.fleet.carrying;

import static java.time.Duration.ofSeconds;

import io.gattway.calls.Content;
import io.gattway.fleet.owners.Moved;
import io.gattway.fleet.pipes.ContactLost;
import io.gattway.fleet.pipes.Peers;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.loop.Loop;
import io.gattway.spool.SpooledFile;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Takes a call to a gateway that is named, which may be this one, and brings back its end. Use it on the loop. */
public final class CallSender {

    /** The other gateway keeps the deadline, and can say better than this one what has gone wrong. */
    private static final Duration GRACE = ofSeconds(1);

    /** The bytes of a stream's events that may wait here for its client. */
    static final int WINDOW = 8 * 1024;

    private final Loop loop;
    private final String name;
    private final CallRunner runner;
    private final Peers peers;
    private final CarriedUploads uploads;
    private final CarriedChannels channels;
    private long carried;
    private long cutShort;

    public CallSender(
            Loop loop, String name, CallRunner runner, Peers peers, CarriedUploads uploads, CarriedChannels channels) {
        this.channels = channels;
        this.uploads = uploads;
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

    /** A failure after which the call can safely go elsewhere is one of {@link Moved}. */
    Mono<Object> deliver(String gateway, RoutedCall routed, RoutedCall.Reason reason) {
        if (gateway.equals(name)) {
            return runner.run(routed, reason);
        }
        SpooledFile upload = routed.invocation().upload();
        return upload == null
                ? carry(gateway, routed, reason, null)
                : uploads.offering(upload, offer -> carry(gateway, routed, reason, offer));
    }

    private Mono<Object> carry(
            String gateway, RoutedCall routed, RoutedCall.Reason reason, CarriedUploads.@Nullable Offer upload) {
        Mono<Object> answer = Mono.defer(() -> {
                    carried++;
                    return peers.request(
                            gateway,
                            new Peers.Outgoing(
                                    CallRunner.SERVICE,
                                    routed.toWire(reason, upload),
                                    routed.deadline(),
                                    routed.invocation().memory(),
                                    WINDOW));
                })
                .flatMap(reply -> Answers.read(
                        gateway,
                        reply,
                        () -> unanswered(
                                routed,
                                ErrorCode.INTERNAL_ERROR.because(
                                        "The answer of the gateway %s cannot be read. Upgrade this one."
                                                .formatted(gateway)))))
                .map(result -> result instanceof Answers.OfferedChannel offered
                        ? new Content.Packets(
                                channels.take(
                                        gateway,
                                        offered.offer(),
                                        offered.items(),
                                        routed.invocation().memory()),
                                false)
                        : result)
                .onErrorMap(ContactLost.class, lost -> explain(lost, routed));
        return loop.within(
                loop.until(routed.deadline()).plus(GRACE),
                answer,
                () -> unanswered(
                        routed,
                        ErrorCode.TIMEOUT.because("The gateway %s has not answered in time.".formatted(gateway))));
    }

    private GattException explain(ContactLost lost, RoutedCall routed) {
        GattException failure = ErrorCode.LINK_LOST.because(String.valueOf(lost.getMessage()));
        return routed.writes() && lost.wasSent()
                ? unanswered(routed, failure.adding("It may have carried out the call."))
                : Moved.marked(routed.failure(failure, Outcome.NOT_SENT));
    }

    private GattException unanswered(RoutedCall routed, GattException cause) {
        cutShort += routed.writes() ? 1 : 0;
        return routed.failure(cause, Outcome.UNKNOWN);
    }
}
