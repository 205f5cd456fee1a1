package io.gattway.web;

import io.netty.channel.ChannelOutboundInvoker;
import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.reactivestreams.Subscription;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * Writes a stream's messages and heartbeats straight to its channel. All that is ready shares one flush, and no more
 * is asked for until the socket has taken it.
 */
final class Outlet extends BaseSubscriber<byte[]> {

    /** What is taken ahead of a stalled client lies outside the bounds of its stream's buffer. */
    private static final int WINDOW = 8;

    private final Carrier carrier;
    private final EventLoop thread;
    private final MonoSink<Void> result;
    private final Queue<byte[]> ready = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private final Disposable.Swap source = Disposables.swap();
    private final Runnable drain = this::drain;
    private int unacknowledged;
    private boolean beating;

    private Outlet(Carrier carrier, MonoSink<Void> result) {
        this.carrier = carrier;
        this.thread = carrier.channel().eventLoop();
        this.result = result;
    }

    /** Ends as the messages do, once all have been handed to the channel. */
    static Mono<Void> send(Carrier carrier, Flux<byte[]> messages, Duration heartbeat) {
        return Mono.create(result -> {
            var outlet = new Outlet(carrier, result);
            Future<?> beats = outlet.thread.scheduleWithFixedDelay(
                    outlet::beat, heartbeat.toNanos(), heartbeat.toNanos(), TimeUnit.NANOSECONDS);
            result.onDispose(() -> {
                beats.cancel(false);
                outlet.source.dispose();
            });
            messages.subscribe(outlet);
        });
    }

    @Override
    protected void hookOnSubscribe(Subscription subscription) {
        // Also after a failure: takeUntilOther does not cancel its source when the other one fails.
        source.update(subscription::cancel);
        request(WINDOW);
    }

    @Override
    protected void hookOnNext(byte[] message) {
        ready.add(message);
        if (!scheduled.getAndSet(true)) {
            thread.execute(drain);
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
        ChannelOutboundInvoker writer = carrier.writer();
        scheduled.set(false);
        for (byte[] message = ready.poll(); message != null; message = ready.poll()) {
            Object frame = carrier.framing().apply(message);
            if (++unacknowledged < WINDOW / 2) {
                writer.write(frame, writer.voidPromise());
            } else {
                unacknowledged = 0;
                writer.write(frame).addListener(sent -> {
                    if (sent.isSuccess()) {
                        request(WINDOW / 2);
                    }
                });
            }
        }
        writer.flush();
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void beat() {
        if (!beating) {
            beating = true;
            carrier.writer().writeAndFlush(carrier.heartbeat().get()).addListener(sent -> beating = false);
        }
    }
}
