package io.gattway.events;

import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;

/**
 * One client's events: its opening, what the log has for it, and then a bounded buffer. When the client is too slow
 * the oldest events go, and a gap that counts them takes their place. The source and other clients never wait for it.
 */
final class EventStream {

    /** A handshake can fail between opening a stream and reading it, and nobody would tell us. */
    private static final Duration CLAIM_TIMEOUT = Duration.ofSeconds(10);

    /** How many events are made for this client alone before others get their turn. */
    private static final int STEPS_IN_A_TURN = 64;

    private final Loop loop;
    private final EventHub hub;
    private final StreamRequest request;

    /** The greeting, and the gap for an id that has expired. */
    private final Deque<Event> opening;

    private final Deque<Event> buffer = new ArrayDeque<>();
    private final @Nullable MessageJoiner joiner;
    private final @Nullable Thinning thinning;
    private final Disposable lease;
    private final Disposable unclaimed;
    private final Runnable drain = this::drain;
    private @Nullable Replay replay;
    private @Nullable FluxSink<Event> client;
    private @Nullable Thread delivering;
    private @Nullable EventId lastDropped;
    private long buffered;

    /** The weight of the last joined message, which the client holds until it asks for more. */
    private long handedOut;

    private long counted;
    private long missed;
    private boolean awaitingTurn;
    private boolean ending;

    EventStream(
            Loop loop,
            EventHub hub,
            StreamRequest request,
            Deque<Event> opening,
            @Nullable Replay replay,
            @Nullable MessageJoiner joiner,
            Disposable lease) {
        this.loop = loop;
        this.hub = hub;
        this.request = request;
        this.opening = opening;
        this.replay = replay;
        this.joiner = joiner;
        this.thinning = request.interval().isZero() ? null : new Thinning(request.interval());
        this.lease = lease;
        this.unclaimed = loop.after(CLAIM_TIMEOUT, this::close);
    }

    Flux<Event> flux() {
        // Events wait in our own buffer until they are asked for, so Reactor needs none.
        return Flux.create(
                sink -> {
                    sink.onDispose(() -> loop.execute(this::close));
                    loop.execute(() -> {
                        unclaimed.dispose();
                        client = sink;
                    });
                    sink.onRequest(count -> {
                        // A client that keeps up asks for the next event as it takes one, and the delivery will see
                        // that.
                        if (!Thread.currentThread().equals(delivering)) {
                            loop.execute(drain);
                        }
                    });
                },
                FluxSink.OverflowStrategy.ERROR);
    }

    void offer(Event event) {
        // A replay will come to it in the log.
        if (replay == null
                && request.filter().test(event.payload())
                && (thinning == null || thinning.passes(event.payload(), loop.now()))) {
            buffer.add(event);
            buffered += event.weight();
            drain();
            while (buffered > hub.clientBuffer()) {
                dropOldest();
            }
            recount();
        }
    }

    /** Lets go of what it thins by, then of events, then of an unfinished message, until it holds no more than this. */
    void shrinkTo(long bytes) {
        if (thinning != null && weight() > bytes) {
            thinning.clear();
        }
        while (weight() > bytes && !buffer.isEmpty()) {
            dropOldest();
        }
        if (joiner != null && weight() > bytes) {
            joiner.dropUnfinished();
            drain();
        }
        recount();
    }

    /** The stream ends once it has delivered what there is up to this sequence number. */
    void end(long sequence) {
        if (replay != null) {
            replay.stopAfter(sequence);
        }
        detach();
        drain();
    }

    private void drain() {
        deliver(0);
    }

    /** Events that all clients share go at once. Making them for one takes a turn, of which so many steps are left. */
    private void deliver(int steps) {
        FluxSink<Event> sink = client;
        if (sink == null) {
            return;
        }
        int left = steps;
        while (sink.requestedFromDownstream() > 0) {
            handedOut = 0;
            if (!hasMore()) {
                break;
            }
            if (takesWork() && left-- <= 0) {
                awaitTurn();
                break;
            }
            if (joiner != null) {
                requireRoomToJoin(joiner);
            }
            Event event = next();
            if (event != null) {
                handedOut = joiner == null ? 0 : event.weight();
                delivering = Thread.currentThread();
                try {
                    sink.next(event);
                } finally {
                    delivering = null;
                }
            }
        }
        recount();
        if (ending && !hasMore()) {
            sink.complete();
        }
    }

    /** A message that has been handed out cannot be taken back, so it must not grow beyond its share while memory is short. */
    private void requireRoomToJoin(MessageJoiner joining) {
        recount();
        if (hub.isShort() && joining.weight() > hub.share()) {
            joining.dropUnfinished();
        }
    }

    private boolean takesWork() {
        return (joiner != null && joiner.hasMore()) || (opening.isEmpty() && replay != null);
    }

    private void awaitTurn() {
        if (!awaitingTurn) {
            awaitingTurn = true;
            loop.whenFree(() -> {
                awaitingTurn = false;
                deliver(STEPS_IN_A_TURN);
            });
        }
    }

    private boolean hasMore() {
        if (replay != null && replay.hasCaughtUp()) {
            replay = null;
        }
        return !opening.isEmpty()
                || replay != null
                || lastDropped != null
                || !buffer.isEmpty()
                || (joiner != null && joiner.hasMore());
    }

    /** Absent if this step gave nothing for the client. */
    private @Nullable Event next() {
        if (joiner == null) {
            return nextUnjoined();
        }
        if (!joiner.hasMore()) {
            Optional.ofNullable(nextUnjoined()).ifPresent(joiner::accept);
        }
        return joiner.next();
    }

    private @Nullable Event nextUnjoined() {
        if (!opening.isEmpty()) {
            return opening.remove();
        }
        if (replay != null) {
            Event past = replay.advance();
            return past == null || thinning == null || thinning.passes(past.payload(), past.at()) ? past : null;
        }
        if (lastDropped == null) {
            return take();
        }
        Event gap = hub.notice(lastDropped, new Payload.Gap(Payload.Gap.Cause.SLOW_CLIENT, missed));
        lastDropped = null;
        missed = 0;
        return gap;
    }

    private void dropOldest() {
        lastDropped = take().id();
        missed++;
        hub.countDrop();
    }

    private Event take() {
        Event event = buffer.remove();
        buffered -= event.weight();
        return event;
    }

    private long weight() {
        return buffered
                + handedOut
                + (joiner == null ? 0 : joiner.weight())
                + (thinning == null ? 0 : thinning.weight());
    }

    private void recount() {
        long now = weight();
        if (now != counted) {
            hub.addBuffered(now - counted);
            counted = now;
        }
    }

    private void detach() {
        ending = true;
        request.topics().forEach(topic -> topic.listeners.remove(this));
        lease.dispose();
    }

    private void close() {
        detach();
        unclaimed.dispose();
        replay = null;
        buffer.clear();
        buffered = 0;
        handedOut = 0;
        if (joiner != null) {
            joiner.clear();
        }
        if (thinning != null) {
            thinning.clear();
        }
        recount();
        hub.remove(this);
    }
}
