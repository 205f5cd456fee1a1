package io.gattway.web.rpc;

import static java.util.Objects.requireNonNull;

import io.gattway.memory.Claim;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.publisher.Sinks;

/** What one JSON-RPC socket has yet to send, in order. Unread replies count as memory. Any thread may use it. */
final class Outbox implements RpcReplies {

    /** With more unread than this, or with any while memory is short, the client is not read either. */
    private static final int MAX_UNREAD = 1024 * 1024;

    private static final int REPLY_OVERHEAD = 100;

    // Messages are never compared.
    @SuppressWarnings("ArrayRecordComponent")
    private record Message(byte[] json, Runnable onTaken) {}

    private final Claim unread;
    private final AtomicReference<@Nullable Runnable> onLastTaken = new AtomicReference<>();
    private final AtomicReference<@Nullable MonoSink<Void>> awaitingRoom = new AtomicReference<>();
    private final Sinks.Empty<Void> end = Sinks.empty();
    private volatile @Nullable FluxSink<Message> queue;

    Outbox(Claim unread) {
        this.unread = unread;
    }

    /** What is sent while the work runs, for a subscriber that asks for the next only once the last is on its way. */
    Flux<byte[]> messagesDuring(Mono<Void> work) {
        return Flux.<Message>create(sink -> {
                    queue = sink;
                    sink.onDispose(work.subscribe(null, end::tryEmitError, end::tryEmitEmpty));
                })
                // The end does not wait behind messages that the client may never take.
                .takeUntilOther(end.asMono())
                .map(message -> {
                    onLastTaken.set(message.onTaken());
                    return message.json();
                })
                .doOnRequest(count -> {
                    Runnable onTaken = onLastTaken.getAndSet(null);
                    if (onTaken != null) {
                        onTaken.run();
                    }
                })
                .doFinally(signal -> unread.release());
    }

    @Override
    public void reply(byte[] json) {
        int weight = json.length + REPLY_OVERHEAD;
        unread.force(weight);
        send(json, () -> {
            unread.giveBack(weight);
            offerRoom();
        });
    }

    /** For an event, whose stream counts it. */
    @Override
    public void send(byte[] json, Runnable onTaken) {
        requireNonNull(queue).next(new Message(json, onTaken));
    }

    /** Completes when the client's next message may be read. */
    Mono<Void> whenRoom() {
        return Mono.create(waiter -> {
            awaitingRoom.set(waiter);
            offerRoom();
        });
    }

    private void offerRoom() {
        long bytes = unread.size();
        if (bytes == 0 || (bytes < MAX_UNREAD && unread.hasRoom())) {
            Optional.ofNullable(awaitingRoom.getAndSet(null)).ifPresent(MonoSink::success);
        }
    }
}
