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
import io.netty.handler.codec.TooLongFrameException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.web.reactive.socket.CloseStatus;
import org.springframework.web.reactive.socket.WebSocketMessage;
import org.springframework.web.reactive.socket.WebSocketSession;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/**
 * Joins one WebSocket to an L2CAP channel. Each side is read only as fast as the other takes its packets. Pongs can wait
 * behind those for any time, so only TCP can tell, by the pings, that a client has gone.
 */
final class ChannelSocket {

    private static final byte[] FLUSHED = StreamFraming.text("{\"type\":\"flushed\"}".getBytes(UTF_8));

    /** A client's message. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Message(boolean isText, byte[] data) {}

    private record Problem(String type, ErrorCode code, String detail) {}

    private final Channel channel;
    private final Duration heartbeat;
    private final Duration linger;

    /** The frame budget bounds them, by not reading the socket while some wait. */
    private final Sinks.Many<Message> waiting = Sinks.many().unicast().onBackpressureBuffer();

    /** Each is completed when its answer is on its way, and the client's next message waits for that. */
    private final Sinks.Many<Sinks.Empty<Void>> flushes = Sinks.many().unicast().onBackpressureBuffer();

    private final Sinks.Empty<Void> forwarded = Sinks.empty();
    private final Sinks.Empty<Void> clientLeft = Sinks.empty();
    private volatile boolean hasOpened;
    private volatile @Nullable GattException sendFailure;

    /** For {@code linger}, what a client has sent before it closed still goes to the device. */
    ChannelSocket(Channel channel, Duration heartbeat, Duration linger) {
        this.channel = channel;
        this.heartbeat = heartbeat;
        this.linger = linger;
    }

    /** {@code end} completes when the socket must close, whatever the channel does. */
    Mono<Void> run(WebSocketSession session, StreamFraming framing, FrameBudget frames, Mono<Void> end) {
        // All are taken at once, since Netty would drop those that wait when the client closes.
        session.receive().subscribe(this::received, this::cannotReceive, this::takeNoMore);
        Disposable forwarding = forward(frames).subscribe();

        Flux<byte[]> messages = channel.opened()
                .doOnNext(opened -> hasOpened = true)
                .map(opened -> StreamFraming.text(Json.write(opened)))
                .concatWith(Flux.merge(1, packets(), answersToFlushes()));
        Mono<CloseStatus> sent = StreamWriter.send(framing, withProblem(messages), heartbeat)
                .thenReturn(CloseStatus.NORMAL)
                .onErrorResume(
                        GattException.class,
                        failure -> Mono.just(CloseStatus.SERVER_ERROR.withReason(Text.of(failure.code()))));
        Mono<Void> closing = Mono.firstWithSignal(sent, end.thenReturn(CloseStatus.GOING_AWAY))
                .doOnNext(status -> finish(forwarding))
                .flatMap(session::close);
        return Mono.firstWithSignal(closing, session.closeStatus().then()).doFinally(signal -> finishSoon(forwarding));
    }

    private synchronized void received(WebSocketMessage message) {
        if (message.getType() != WebSocketMessage.Type.PONG) {
            waiting.tryEmitNext(
                    new Message(message.getType() == WebSocketMessage.Type.TEXT, Bodies.bytesOf(message.getPayload())));
        }
    }

    private synchronized void cannotReceive(Throwable cause) {
        if (cause instanceof TooLongFrameException) {
            waiting.tryEmitError(ErrorCode.VALUE_TOO_LONG.because("The message is longer than any packet can be."));
        } else {
            takeNoMore();
        }
    }

    private synchronized void takeNoMore() {
        waiting.tryEmitComplete();
    }

    private Mono<Void> forward(FrameBudget frames) {
        return waiting.asFlux()
                .concatMapDelayError(message -> send(message).doOnSuccess(sent -> frames.taken(message.data)), false, 0)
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
        Sinks.Empty<Void> answered = Sinks.empty();
        flushes.tryEmitNext(answered);
        return Mono.firstWithSignal(answered.asMono(), clientLeft.asMono());
    }

    /** A channel that has ended still has the device's last packets, and they come before the problem. */
    private void failed(GattException failure) {
        sendFailure = failure;
        if (failure.code() != ErrorCode.LINK_LOST) {
            flushes.tryEmitError(failure);
        }
    }

    private Flux<byte[]> answersToFlushes() {
        return flushes.asFlux().doOnNext(Sinks.Empty::tryEmitEmpty).map(flush -> FLUSHED);
    }

    private Flux<byte[]> packets() {
        return channel.packets()
                .map(packet -> StreamFraming.binary(packet.toArray()))
                .concatWith(Mono.defer(this::outcomeOfSending))
                .doOnComplete(flushes::tryEmitComplete);
    }

    /** The device has closed the channel, so a packet that is on its way now ends one way or the other at once. */
    private Mono<byte[]> outcomeOfSending() {
        takeNoMore();
        return forwarded.asMono().then(Mono.fromSupplier(() -> sendFailure)).flatMap(Mono::error);
    }

    private static Flux<byte[]> withProblem(Flux<byte[]> messages) {
        return messages.onErrorResume(cause -> {
            GattException failure = GattException.from(cause);
            return Flux.just(StreamFraming.text(Json.write(new Problem("problem", failure.code(), failure.detail()))))
                    .concatWith(Mono.error(failure));
        });
    }

    private void finish(Disposable forwarding) {
        forwarding.dispose();
        channel.close();
    }

    private void finishSoon(Disposable forwarding) {
        takeNoMore();
        clientLeft.tryEmitEmpty();
        Mono.firstWithSignal(forwarded.asMono(), hasOpened ? Mono.delay(linger).then() : Mono.empty())
                .subscribe(null, null, () -> finish(forwarding));
    }
}
