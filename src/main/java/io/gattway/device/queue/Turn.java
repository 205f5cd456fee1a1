package io.gattway.device.queue;

import io.gattway.device.Result;
import io.gattway.device.link.Session;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import io.gattway.radio.Link;
import io.gattway.radio.LinkFailures;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import java.util.function.LongSupplier;
import reactor.core.publisher.Mono;

/** An operation's sole use of the link, which ends when the operation does. */
public final class Turn {

    private final Loop loop;
    private final Session session;
    private final QueuedCall call;
    private final LongSupplier lastTicket;
    private boolean hasSent;

    Turn(Loop loop, Session session, QueuedCall call, LongSupplier lastTicket) {
        this.loop = loop;
        this.session = session;
        this.call = call;
        this.lastTicket = lastTicket;
    }

    public AttributeTable table() {
        return session.table();
    }

    public int mtu() {
        return session.link().mtu();
    }

    /** Sends one request, unless the deadline has passed. Once sent, it runs to its end. */
    public <T> Mono<T> send(Function<Link, Mono<T>> request) {
        return Mono.defer(() -> {
                    hasSent = true;
                    return call.hasExpired() ? Mono.error(stopped()) : request.apply(session.link());
                })
                // Link events are handled as tasks, and a reply must not overtake those before it.
                .publishOn(loop.scheduler());
    }

    boolean hasSent() {
        return hasSent;
    }

    /** Starts the work only if the caller has room for what it may collect, so that nothing is done and then not told. */
    public <T> Mono<T> reserving(long bytes, Mono<T> work) {
        Claim memory = call.options().memory();
        return Mono.using(
                () -> {
                    memory.add(bytes);
                    return bytes;
                },
                reserved -> work,
                memory::giveBack);
    }

    /** The caller holds this until it has been answered. */
    public void collected(Result result) {
        call.options().memory().force(ResultWeight.of(result));
    }

    /** Waits, but not past the deadline or the end of the link. */
    public Mono<Void> pause(Duration duration) {
        return duration.isZero()
                ? Mono.empty()
                : Mono.firstWithSignal(
                        loop.delay(duration),
                        call.expiry().then(Mono.error(Turn::stopped)),
                        session.whenLinkEnds().then(Mono.error(() -> LinkFailures.lost(Outcome.NOT_SENT))));
    }

    public Mono<Void> whenCallerLeaves() {
        return call.departure();
    }

    /** Completes when the deadline has passed by so much. */
    public Mono<Void> overdueBy(Duration grace) {
        return call.expiry().then(loop.delay(grace));
    }

    /** Answers the caller now, and frees the device only later. */
    public <T> Mono<T> failAndKeep(GattException failure, Duration duration) {
        call.fail(failure);
        return loop.delay(duration).then(Mono.error(failure));
    }

    public boolean callerHasLeft() {
        return call.isAnswered();
    }

    /** When the call was made, as a number in the order of the device's calls. */
    public long ticket() {
        return call.ticket();
    }

    /** That of the latest call to the device. */
    public long lastTicket() {
        return lastTicket.getAsLong();
    }

    public Instant now() {
        return loop.now();
    }

    /** Ends work whose caller already has its answer, or is gone. */
    public static GattException stopped() {
        return ErrorCode.TIMEOUT.because("The call was stopped.").with(Outcome.NOT_SENT);
    }
}
