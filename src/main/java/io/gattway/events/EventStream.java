package io.gattway.events;

import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;

/**
 * One client's bounded buffer. When the client is too slow the oldest events go, and a gap that
 * counts them takes their place. The source and other clients never wait for it.
 */
final class EventStream {

    /** A handshake can fail between opening a stream and reading it, and nobody would tell us. */
    private static final Duration CLAIM_TIMEOUT = Duration.ofSeconds(10);

    private final Loop loop;
    private final EventHub hub;
    private final StreamRequest request;
    /** The greeting, and the gap for an id that has expired. */
    private final Deque<Event> opening;

    private final Deque<Event> buffer = new ArrayDeque<>();
    private final Disposable lease;
    private final Disposable unclaimed;

    private @Nullable FluxSink<Event> client;
    private @Nullable EventId lastDropped;
    private long capacity;
    private long weight;
    private long missed;
    private boolean ending;

    EventStream(Loop loop, EventHub hub, StreamRequest request, Deque<Event> opening, long capacity, Disposable lease) {
        this.loop = loop;
        this.hub = hub;
        this.request = request;
        this.opening = opening;
        this.capacity = capacity;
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
                    sink.onRequest(count -> loop.execute(this::drain));
                },
                FluxSink.OverflowStrategy.ERROR);
    }

    /** A replay comes all at once, so the client gets room for it. */
    void replay(Event event) {
        capacity += event.weight();
        offer(event);
    }

    void offer(Event event) {
        if (!request.filter().test(event.payload())) {
            return;
        }
        buffer.add(event);
        addWeight(event.weight());
        drain();
        while (weight > capacity || hub.isTooMuch(weight)) {
            lastDropped = take().id();
            missed++;
            hub.countDrop();
        }
    }

    void end() {
        detach();
        drain();
    }

    private void drain() {
        FluxSink<Event> sink = client;
        if (sink == null) {
            return;
        }
        while (hasMore() && sink.requestedFromDownstream() > 0) {
            sink.next(next());
        }
        if (ending && !hasMore()) {
            sink.complete();
        }
    }

    private boolean hasMore() {
        return !opening.isEmpty() || lastDropped != null || !buffer.isEmpty();
    }

    private Event next() {
        if (!opening.isEmpty()) {
            return opening.remove();
        }
        if (lastDropped == null) {
            return take();
        }
        Event gap = hub.notice(lastDropped, new Payload.Gap(Payload.Gap.Cause.SLOW_CLIENT, missed));
        lastDropped = null;
        missed = 0;
        return gap;
    }

    private Event take() {
        Event event = buffer.remove();
        addWeight(-event.weight());
        return event;
    }

    private void addWeight(long bytes) {
        weight += bytes;
        hub.addBuffered(bytes);
    }

    private void detach() {
        ending = true;
        request.topics().forEach(topic -> topic.listeners.remove(this));
        lease.dispose();
    }

    private void close() {
        detach();
        unclaimed.dispose();
        buffer.clear();
        addWeight(-weight);
        hub.remove(this);
    }
}
