package io.gattway.events;

import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Loop;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Numbers events, logs them, and hands them to the streams that want them. Use it on the loop. */
public final class EventHub {

    /** Totals since the start, and the streams that are open now. */
    public record Counts(int streams, long dropped) {}

    private final Loop loop;
    private final StreamSettings settings;
    private final String run;
    private final Topic everything = new Topic();
    private final ReplayLog log;
    private final Set<EventStream> streams = new LinkedHashSet<>();
    private final Sinks.Empty<Void> closed = Sinks.empty();
    private boolean isClosed;
    private boolean rationing;
    private long sequence;
    private long notices;
    private long dropped;
    private long buffered;

    public EventHub(Loop loop, StreamSettings settings) {
        this.loop = loop;
        this.settings = settings;
        this.run = Long.toString(loop.random().nextLong(1L << 40), Character.MAX_RADIX);
        this.log = new ReplayLog(settings.replayLog().toBytes(), everything);
    }

    /** The topic that carries the events of all others. */
    public Topic everything() {
        return everything;
    }

    /** Publishes an event that only the watchers of everything receive. */
    public void publish(Payload payload) {
        publish(everything, payload);
    }

    public void publish(Topic topic, Payload payload) {
        publish(topic, payload, loop.now(), null);
    }

    /** The same for an event that has happened at this gateway of a fleet. It is not offered to users. */
    public void publish(Topic topic, Payload payload, Instant at, @Nullable String gateway) {
        var event = new Event(new EventId(run, ++sequence, 0, 0), at, payload, gateway);
        log.append(event, topic, gateway);
        topic.listeners.forEach(stream -> stream.offer(event));
        if (topic.isListed && !topic.equals(everything)) {
            everything.listeners.forEach(stream -> stream.offer(event));
        }
    }

    /** Notes that the topic's source has been off until now, so that resuming from earlier gives a gap. */
    public void markStart(Topic topic) {
        topic.startedAt = ++sequence;
    }

    /**
     * Opens a stream, which collects events from this moment on.
     *
     * @param lease released when the stream ends
     * @return a flux for one subscriber on any thread
     */
    public Flux<Event> open(StreamRequest request, Disposable lease) {
        if (isFull()) {
            lease.dispose();
        }
        requireRoom();
        Deque<Event> opening = new ArrayDeque<>();
        EventId position = positionOf(request.lastEventId());
        if (request.greeting() != null) {
            // It has the client's own position, or resuming from it would skip the replay.
            opening.add(notice(position, request.greeting()));
        }
        long completeAfter =
                request.topics().stream().mapToLong(Topic::completeAfter).max().orElse(0);
        if (position.sequence() < completeAfter || !position.run().equals(run)) {
            // A log that still has all since the source started begins with a whole message.
            boolean midMessage = request.delimiter() != null
                    && request.topics().stream().noneMatch(topic -> topic.startedAt == completeAfter);
            position = new EventId(run, completeAfter, midMessage ? MessageJoiner.MID_MESSAGE : 0, 0);
            opening.add(notice(position, new Payload.Gap(Payload.Gap.Cause.ID_EXPIRED, null)));
        }

        Replay replay = position.sequence() < sequence ? new Replay(this, log, request, position) : null;
        MessageJoiner joiner = request.delimiter() == null
                ? null
                : new MessageJoiner(request.delimiter(), settings.maxMessage().toBytes(), position);
        var stream = new EventStream(loop, this, request, opening, replay, joiner, lease);
        streams.add(stream);
        request.topics().forEach(topic -> topic.listeners.add(stream));
        if (isClosed) {
            stream.end(sequence);
        }
        return stream.flux();
    }

    /** Fails if no further stream can be opened. */
    public void requireRoom() {
        if (isFull()) {
            throw ErrorCode.LIMIT_REACHED.because(
                    "%d streams are open. Close some, or raise gattway.streams.max-streams.".formatted(streams.size()));
        }
    }

    private boolean isFull() {
        return streams.size() >= settings.maxStreams();
    }

    private EventId positionOf(@Nullable String lastEventId) {
        if (lastEventId == null) {
            return new EventId(run, sequence, 0, 0);
        }
        return EventId.tryParse(lastEventId)
                .filter(id -> id.run().equals(run) && id.sequence() <= sequence)
                .map(id -> new EventId(run, id.sequence(), id.offset(), 0))
                .orElse(EventId.UNKNOWN);
    }

    /** Ends the topic's streams once they have delivered what they hold. */
    public void end(Topic topic) {
        topic.listeners.forEach(stream -> stream.end(sequence));
    }

    /** Ends every stream, and any that is opened later. */
    public void close() {
        isClosed = true;
        List.copyOf(streams).forEach(stream -> stream.end(sequence));
        closed.tryEmitEmpty();
    }

    /** May be used from any thread. */
    public Mono<Void> whenClosed() {
        return closed.asMono();
    }

    public Counts counts() {
        return new Counts(streams.size(), dropped);
    }

    Event notice(EventId position, Payload payload) {
        return new Event(
                new EventId(position.run(), position.sequence(), position.offset(), ++notices), loop.now(), payload);
    }

    long clientBuffer() {
        return settings.clientBuffer().toBytes();
    }

    void addBuffered(long bytes) {
        buffered += bytes;
        if (bytes > 0 && isShort() && !rationing) {
            rationing = true;
            loop.execute(this::ration);
        }
    }

    boolean isShort() {
        return buffered > settings.totalBuffer().toBytes();
    }

    /** What each stream may keep while memory is short. The slack lets many events pass before it is short again. */
    long share() {
        return settings.totalBuffer().toBytes() / Math.max(1, streams.size()) * 7 / 8;
    }

    /** Also streams that have gone quiet give up what they hold beyond their share. */
    private void ration() {
        if (isShort()) {
            long share = share();
            List.copyOf(streams).forEach(stream -> stream.shrinkTo(share));
        }
        rationing = false;
    }

    void countDrop() {
        dropped++;
    }

    void remove(EventStream stream) {
        streams.remove(stream);
    }
}
