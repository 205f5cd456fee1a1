package io.gattway.mqtt.broker;

import io.gattway.gatt.Text;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Takes messages from its sources in turn, only as fast as the broker confirms them. It holds none itself, so each source
 * decides what is worth keeping while the broker is away. Use it on the loop.
 */
public final class Outbox {

    /** The client library takes 64 before it blocks its caller. */
    private static final int MAX_IN_FLIGHT = 60;

    public interface Source {
        /** Absent if it has nothing now. It is then not asked again until it is {@link #offer offered}. */
        @Nullable
        Outgoing next();
    }

    public enum Fate {
        DELIVERED,
        REFUSED,
        /** The connection was lost first, so the broker may or may not have it. */
        INTERRUPTED
    }

    /** One attempt to send a message. Two with the same content are still two. */
    public static final class Outgoing {

        private final Message message;
        private final Consumer<Fate> onEnd;

        public Outgoing(Message message, Consumer<Fate> onEnd) {
            this.message = message;
            this.onEnd = onEnd;
        }
    }

    private final Loop loop;
    private final Tally tally;
    private final RateLimit rate;
    private final Alarm nextRound;
    private final HangUps hangUps;
    private final Set<Source> ready = new LinkedHashSet<>();
    private final Set<Outgoing> inFlight = new LinkedHashSet<>();
    private Broker.@Nullable Connection connection;
    private boolean hasFailed;
    private long lastProgress;

    public Outbox(Loop loop, Tally tally, int maxPerSecond) {
        this.loop = loop;
        this.tally = tally;
        this.rate = new RateLimit(loop, Duration.ofSeconds(1).dividedBy(maxPerSecond), maxPerSecond);
        this.nextRound = new Alarm(loop);
        this.hangUps = new HangUps(loop);
    }

    /** The source may have something to send. */
    public void offer(Source source) {
        ready.add(source);
        sendSoon();
    }

    /** The source has ended. A standby's outbox stays shut, and would keep it for good. */
    public void withdraw(Source source) {
        ready.remove(source);
    }

    /** False while the first connection is still being made. */
    public boolean isBrokerAway() {
        return hasFailed && connection == null;
    }

    boolean isOpen() {
        return connection != null;
    }

    boolean isIdle() {
        return ready.isEmpty() && inFlight.isEmpty();
    }

    /** How long the broker has confirmed nothing, though it had something to confirm. */
    Duration stalledFor() {
        return inFlight.isEmpty() ? Duration.ZERO : loop.since(lastProgress);
    }

    void open(Broker.Connection opened) {
        connection = opened;
        sendSoon();
    }

    /** The latest is told first, so that a source which puts each back at its front keeps their order. */
    void close() {
        connection = null;
        hasFailed = true;
        List<Outgoing> interrupted = new ArrayList<>(inFlight);
        inFlight.clear();
        interrupted.stream()
                .mapToInt(outgoing -> outgoing.message.payload().length())
                .max()
                .ifPresent(hangUps::ended);
        Collections.reverse(interrupted);
        interrupted.forEach(outgoing -> outgoing.onEnd.accept(Fate.INTERRUPTED));
    }

    private void sendSoon() {
        if (connection != null && !nextRound.isSet()) {
            nextRound.set(rate.untilNextTurn(), this::send);
        }
    }

    private void send() {
        while (connection != null && inFlight.size() < MAX_IN_FLIGHT && !ready.isEmpty()) {
            if (!rate.untilNextTurn().isZero()) {
                sendSoon();
                return;
            }
            Source source = ready.iterator().next();
            ready.remove(source);
            Outgoing outgoing = source.next();
            if (outgoing != null) {
                ready.add(source);
                send(outgoing, connection);
            }
        }
    }

    private void send(Outgoing outgoing, Broker.Connection through) {
        rate.takeTurn();
        if (inFlight.isEmpty()) {
            lastProgress = loop.ticks();
        }
        inFlight.add(outgoing);
        hangUps.objectionTo(outgoing.message)
                .map(Mono::<Void>error)
                .orElseGet(() -> through.publish(outgoing.message))
                .subscribe(
                        null,
                        refusal -> loop.execute(() -> ended(outgoing, refusal)),
                        () -> loop.execute(() -> ended(outgoing, null)));
    }

    private void ended(Outgoing outgoing, @Nullable Throwable refusal) {
        if (!inFlight.remove(outgoing)) {
            return;
        }
        lastProgress = loop.ticks();
        if (refusal == null) {
            tally.countPublished();
            hangUps.delivered(outgoing.message);
        } else {
            tally.count(
                    Tally.Drop.REFUSED,
                    1,
                    "Its topic was %s. %s".formatted(Text.quote(outgoing.message.topic()), refusal.getMessage()));
        }
        outgoing.onEnd.accept(refusal == null ? Fate.DELIVERED : Fate.REFUSED);
        sendSoon();
    }
}
