package io.gattway.web.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.device.Channel;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import io.gattway.web.request.Bodies;
import io.gattway.web.response.StreamFraming;
import io.gattway.web.response.StreamWriter;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.springframework.web.reactive.socket.CloseStatus;
import org.springframework.web.reactive.socket.WebSocketMessage;
import org.springframework.web.reactive.socket.WebSocketSession;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Joins one WebSocket to an L2CAP channel. Each side is read only as fast as the other takes its packets. */
final class ChannelSocket {

    private static final byte[] FLUSHED = StreamFraming.text("{\"type\":\"flushed\"}".getBytes(UTF_8));

    /** A client's message. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Message(boolean isText, byte[] data) {}

    private record Problem(String type, ErrorCode code, String detail) {}

    private final Channel channel;
    private final Duration heartbeat;
    private final Duration clientTimeout;

    /** The frame budget bounds them, by not reading the socket while some wait. */
    private final Sinks.Many<Message> waiting = Sinks.many().unicast().onBackpressureBuffer();

    private final Sinks.Many<byte[]> notices = Sinks.many().unicast().onBackpressureBuffer();
    private final Sinks.Empty<Void> forwarded = Sinks.empty();
    private final AtomicInteger unsent = new AtomicInteger();
    private volatile long lastSignOfLife = System.nanoTime();
    private volatile @Nullable GattException sendFailure;

    ChannelSocket(Channel channel, Duration heartbeat, Duration clientTimeout) {
        this.channel = channel;
        this.heartbeat = heartbeat;
        this.clientTimeout = clientTimeout;
    }

    /** {@code end} completes when the socket must close, whatever the channel does. */
    Mono<Void> run(WebSocketSession session, StreamFraming framing, FrameBudget frames, Mono<Void> end) {
        // All are taken at once, since Netty would drop those that wait when the client closes.
        session.receive().onErrorComplete().subscribe(this::received, null, this::takeNoMore);
        Disposable forwarding = forward(frames).subscribe();

        Flux<byte[]> messages = channel.opened()
                .map(opened -> StreamFraming.text(Json.write(opened)))
                .concatWith(Flux.merge(1, packets(), notices.asFlux()));
        Mono<CloseStatus> sent = StreamWriter.send(framing, withProblem(messages), heartbeat)
                .thenReturn(CloseStatus.NORMAL)
                .onErrorResume(
                        GattException.class,
                        failure -> Mono.just(CloseStatus.SERVER_ERROR.withReason(Text.of(failure.code()))));
        Mono<CloseStatus> closing = Mono.firstWithSignal(sent, end.thenReturn(CloseStatus.GOING_AWAY), whenSilent());
        return Mono.firstWithSignal(
                        closing.doOnNext(status -> finish(forwarding)).flatMap(session::close),
                        session.closeStatus().then())
                .doFinally(signal -> finishSoon(forwarding));
    }

    private synchronized void received(WebSocketMessage message) {
        lastSignOfLife = System.nanoTime();
        if (message.getType() != WebSocketMessage.Type.PONG) {
            unsent.incrementAndGet();
            waiting.tryEmitNext(
                    new Message(message.getType() == WebSocketMessage.Type.TEXT, Bodies.bytesOf(message.getPayload())));
        }
    }

    private Mono<Void> forward(FrameBudget frames) {
        return waiting.asFlux()
                .concatMap(
                        message -> send(message).doOnSuccess(sent -> {
                            lastSignOfLife = System.nanoTime();
                            unsent.decrementAndGet();
                            frames.taken(message.data);
                        }),
                        0)
                .then()
                .doOnError(failure -> failed(GattException.from(failure)))
                .onErrorComplete()
                .doFinally(signal -> forwarded.tryEmitEmpty());
    }

    private Mono<Void> send(Message message) {
        if (!message.isText) {
            return channel.send(Bytes.of(message.data));
        }
        if (!new String(message.data, UTF_8).strip().equals("flush")) {
            return Mono.error(GattException.invalid("A packet must be a binary message. The only text is flush."));
        }
        return Mono.fromRunnable(() -> notices.tryEmitNext(FLUSHED));
    }

    /** A channel that has ended still has the device's last packets, and they come before the problem. */
    private void failed(GattException failure) {
        sendFailure = failure;
        if (failure.code() != ErrorCode.LINK_LOST) {
            notices.tryEmitError(failure);
        }
    }

    private Flux<byte[]> packets() {
        return channel.packets()
                .map(packet -> StreamFraming.binary(packet.toArray()))
                .concatWith(Mono.defer(this::outcomeOfSending))
                .doOnComplete(notices::tryEmitComplete);
    }

    /** The device has closed the channel, so a packet that is on its way now ends one way or the other at once. */
    private Mono<byte[]> outcomeOfSending() {
        takeNoMore();
        return forwarded.asMono().then(Mono.fromSupplier(() -> sendFailure)).flatMap(Mono::error);
    }

    private synchronized void takeNoMore() {
        waiting.tryEmitComplete();
    }

    private static Flux<byte[]> withProblem(Flux<byte[]> messages) {
        return messages.onErrorResume(cause -> {
            GattException failure = GattException.from(cause);
            return Flux.just(StreamFraming.text(Json.write(new Problem("problem", failure.code(), failure.detail()))))
                    .concatWith(Mono.error(failure));
        });
    }

    /** While packets wait for the device, the socket may not be read, and the client's pongs with it. */
    private Mono<CloseStatus> whenSilent() {
        long patience = heartbeat.plus(clientTimeout).toNanos();
        return Flux.interval(heartbeat)
                .onBackpressureDrop()
                .filter(round -> unsent.get() == 0 && System.nanoTime() - lastSignOfLife > patience)
                .next()
                .thenReturn(StreamTransport.NO_ANSWER);
    }

    private void finish(Disposable forwarding) {
        forwarding.dispose();
        channel.close();
    }

    /** What the client has sent before it closed still goes to the device. */
    private void finishSoon(Disposable forwarding) {
        takeNoMore();
        Mono.firstWithSignal(forwarded.asMono(), Mono.delay(clientTimeout).then())
                .subscribe(null, null, () -> finish(forwarding));
    }
}
