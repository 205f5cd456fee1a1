package io.gattway.events;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** One resuming client's place in the log. It holds no events, so the log may move on under it. */
final class Replay {

    private final EventHub hub;
    private final ReplayLog log;
    private final StreamRequest request;
    private final String run;
    private long position;
    private long last = Long.MAX_VALUE;

    Replay(EventHub hub, ReplayLog log, StreamRequest request, EventId start) {
        this.hub = hub;
        this.log = log;
        this.request = request;
        this.run = start.run();
        this.position = start.sequence();
    }

    /** Later events are not for this client. */
    void stopAfter(long sequence) {
        last = Math.min(last, sequence);
    }

    boolean hasCaughtUp() {
        return position >= last || (log.after(position) == null && evictedUpTo() <= position);
    }

    /** Passes one entry, and gives its event if the client wants it. Where the log has lost some, it gives a gap. */
    @Nullable
    Event advance() {
        if (evictedUpTo() > position) {
            position = evictedUpTo();
            int offset = request.delimiter() == null ? 0 : MessageJoiner.MID_MESSAGE;
            return hub.notice(
                    new EventId(run, position, offset, 0), new Payload.Gap(Payload.Gap.Cause.ID_EXPIRED, null));
        }
        ReplayLog.Entry entry = requireNonNull(log.after(position));
        position = entry.sequence();
        boolean isOnTopic = position <= last
                && (request.topics().contains(entry.topic())
                        || (entry.topic().isListed && request.topics().contains(hub.everything())));
        if (!isOnTopic) {
            return null;
        }
        Payload payload = entry.readPayload();
        return request.filter().test(payload)
                ? new Event(new EventId(run, position, 0, 0), entry.at(), payload, entry.gateway())
                : null;
    }

    private long evictedUpTo() {
        long latest = 0;
        for (Topic topic : request.topics()) {
            latest = Math.max(latest, topic.evictedUpTo);
        }
        return latest;
    }
}
