package io.gattway.web.response;

import io.netty.channel.ChannelOutboundInvoker;
import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * Writes a stream's messages and heartbeats straight to its channel. All that is ready shares one flush, and
 * messages are asked for one by one, so a source may count the last one as unsent until it is asked for the next.
 */
public final class StreamWriter extends BaseSubscriber<byte[]> {

    /** No more is asked for while the socket has yet to take so many bytes. */
    private static final int WINDOW = 8 * 1024;

    /** Netty's objects around a message that waits. */
    private static final int MESSAGE_OVERHEAD = 256;

    private final StreamFraming framing;
    private final EventLoop thread;
    private final MonoSink<Void> result;
    private final Queue<byte[]> ready = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private final AtomicLong unsent = new AtomicLong();
    private final Disposable.Swap source = Disposables.swap();
    private final Runnable drain = this::drain;
    private int unacknowledged;
    private boolean beating;

    private StreamWriter(StreamFraming framing, MonoSink<Void> result) {
        this.framing = framing;
        this.thread = framing.channel().eventLoop();
        this.result = result;
    }

    /** Ends as the messages do, once all have been handed to the channel. */
    public static Mono<Void> send(StreamFraming framing, Flux<byte[]> messages, @Nullable Duration heartbeat) {
        return Mono.create(result -> {
            var writer = new StreamWriter(framing, result);
            Future<?> beats = heartbeat == null
                    ? null
                    : writer.thread.scheduleWithFixedDelay(
                            writer::beat, heartbeat.toNanos(), heartbeat.toNanos(), TimeUnit.NANOSECONDS);
            result.onDispose(() -> {
                if (beats != null) {
                    beats.cancel(false);
                }
                writer.source.dispose();
            });
            messages.subscribe(writer);
        });
    }

    @Override
    protected void hookOnSubscribe(Subscription subscription) {
        // Also after a failure: takeUntilOther does not cancel its source when the other one fails.
        source.update(subscription::cancel);
        request(1);
    }

    @Override
    protected void hookOnNext(byte[] message) {
        boolean hasRoom = unsent.addAndGet(message.length + MESSAGE_OVERHEAD) < WINDOW;
        ready.add(message);
        if (!scheduled.getAndSet(true)) {
            thread.execute(drain);
        }
        if (hasRoom) {
            request(1);
        }
    }

    @Override
    protected void hookOnComplete() {
        thread.execute(result::success);
    }

    @Override
    protected void hookOnError(Throwable failure) {
        thread.execute(() -> result.error(failure));
    }

    // A write fails only with its channel, whose end cancels the stream.
    @SuppressWarnings("FutureReturnValueIgnored")
    private void drain() {
        ChannelOutboundInvoker writer = framing.writer();
        scheduled.set(false);
        for (byte[] message = ready.poll(); message != null; message = ready.poll()) {
            Object frame = framing.frames().apply(message);
            unacknowledged += message.length + MESSAGE_OVERHEAD;
            if (unacknowledged < WINDOW / 2) {
                writer.write(frame, writer.voidPromise());
            } else {
                int bytes = unacknowledged;
                unacknowledged = 0;
                writer.write(frame).addListener(sent -> {
                    if (sent.isSuccess()) {
                        acknowledge(bytes);
                    }
                });
            }
        }
        writer.flush();
    }

    private void acknowledge(int bytes) {
        long before = unsent.getAndAdd(-bytes);
        if (before >= WINDOW && before - bytes < WINDOW) {
            request(1);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void beat() {
        if (!beating) {
            beating = true;
            framing.writer().writeAndFlush(framing.heartbeat().get()).addListener(sent -> beating = false);
        }
    }
}
