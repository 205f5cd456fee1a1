package io.gattway.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.events.Event;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.reactive.socket.CloseStatus;
import org.springframework.web.reactive.socket.WebSocketHandler;
import org.springframework.web.reactive.socket.WebSocketMessage;
import org.springframework.web.reactive.socket.WebSocketSession;
import org.springframework.web.reactive.socket.server.WebSocketService;
import org.springframework.web.reactive.socket.server.support.HandshakeWebSocketService;
import org.springframework.web.reactive.socket.server.upgrade.ReactorNettyRequestUpgradeStrategy;
import org.springframework.web.util.DisconnectedClientHelper;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.WebsocketServerSpec;

/** Carries events as Server-Sent Events or over a WebSocket, with heartbeats that find dead clients. */
final class StreamTransport {

    private static final byte[] COMMENT = ":\n\n".getBytes(UTF_8);
    private static final CloseStatus NO_ANSWER = CloseStatus.POLICY_VIOLATION.withReason("No answer to pings");

    private static final CloseStatus NO_MEMORY =
            CloseStatus.TOO_BIG_TO_PROCESS.withReason("Too many large messages are in flight");
    /** A stream has no use for what its client sends, but some clients send keep-alives of their own. */
    private static final int MAX_IGNORED_MESSAGE = 1024;

    /** What is taken ahead of a stalled client lies outside the bounds of its stream's buffer. */
    private static final int PREFETCH = 4;

    private final Duration heartbeat;
    private final Duration clientTimeout;
    private final Bodies bodies;
    private final WebSocketService conversations;
    private final WebSocketService oneWay = socketsTaking(MAX_IGNORED_MESSAGE);

    StreamTransport(HttpSettings settings, Bodies bodies, Duration heartbeat) {
        this.bodies = bodies;
        this.heartbeat = heartbeat;
        this.clientTimeout = settings.clientTimeout();
        this.conversations = socketsTaking(Math.toIntExact(settings.maxBody().toBytes()));
    }

    private static WebSocketService socketsTaking(int maxMessage) {
        return new HandshakeWebSocketService(new ReactorNettyRequestUpgradeStrategy(
                () -> WebsocketServerSpec.builder().maxFramePayloadLength(maxMessage)));
    }

    static boolean isUpgrade(ApiRequest request) {
        return "websocket".equalsIgnoreCase(request.http().headers().firstHeader(HttpHeaders.UPGRADE));
    }

    /** Answers only once the stream is open, so that a failure is an ordinary problem response. */
    Mono<ServerResponse> serve(ApiRequest request, Mono<Flux<Event>> opening) {
        return opening.map(request.permit()::whileValid)
                .flatMap(events -> isUpgrade(request)
                        ? upgrade(
                                oneWay,
                                session -> converse(
                                        session,
                                        incoming -> events.map(Event::json).takeUntilOther(incoming.then())))
                        : serverSentEvents(events));
    }

    private Mono<ServerResponse> serverSentEvents(Flux<Event> events) {
        Flux<byte[]> frames = withHeartbeats(events.map(Event::asServerSentEvent), () -> COMMENT)
                .startWith(COMMENT);
        return ServerResponse.ok()
                .contentType(MediaType.TEXT_EVENT_STREAM)
                .cacheControl(CacheControl.noStore())
                .header("X-Accel-Buffering", "no")
                .build((exchange, context) -> {
                    ServerHttpResponse response = exchange.getResponse();
                    return response.writeWith(frames.map(response.bufferFactory()::wrap));
                });
    }

    /** The conversation turns the client's messages into ours. The socket closes when ours end. */
    Mono<ServerResponse> webSocket(ApiRequest request, Function<Flux<byte[]>, Flux<byte[]>> conversation) {
        HttpServerRequest netty = ServerHttpRequestDecorator.getNativeRequest(
                request.http().exchange().getRequest());
        return upgrade(conversations, session -> {
            netty.withConnection(connection -> FrameBudget.watch(
                    connection.channel().pipeline(),
                    bodies.newClaim(),
                    () -> session.close(NO_MEMORY).onErrorComplete().subscribe()));
            return converse(session, conversation);
        });
    }

    private static Mono<ServerResponse> upgrade(WebSocketService service, WebSocketHandler handler) {
        return ServerResponse.ok().build((exchange, context) -> service.handleRequest(exchange, handler));
    }

    private Mono<Void> converse(WebSocketSession session, Function<Flux<byte[]>, Flux<byte[]>> conversation) {
        Flux<byte[]> incoming = session.receive()
                .map(StreamTransport::dataOf)
                // Netty answers a cancellation with a close frame that has no status, so none may reach it.
                .publish(1)
                .autoConnect()
                .timeout(heartbeat.plus(clientTimeout))
                .mapNotNull(data -> data.orElse(null));
        Flux<WebSocketMessage> texts = conversation
                .apply(incoming)
                .map(json -> new WebSocketMessage(
                        WebSocketMessage.Type.TEXT, session.bufferFactory().wrap(json)));
        Mono<CloseStatus> sent = session.send(
                        withHeartbeats(texts, () -> session.pingMessage(buffers -> buffers.wrap(new byte[0]))))
                .thenReturn(CloseStatus.GOING_AWAY)
                .onErrorReturn(TimeoutException.class, NO_ANSWER);
        // A client that hangs up takes its waiting calls and its subscriptions along.
        return Mono.firstWithSignal(
                        sent.flatMap(session::close), session.closeStatus().then())
                .onErrorComplete(DisconnectedClientHelper::isClientDisconnectedException);
    }

    /** A pong has none. It only shows that the client is alive. */
    private static Optional<byte[]> dataOf(WebSocketMessage message) {
        return message.getType() == WebSocketMessage.Type.PONG
                ? Optional.empty()
                : Optional.of(Bodies.bytesOf(message.getPayload()));
    }

    private <T> Flux<T> withHeartbeats(Flux<T> messages, Supplier<T> beat) {
        Sinks.Empty<Void> ended = Sinks.empty();
        Flux<T> beats = Flux.interval(heartbeat)
                .onBackpressureDrop()
                .map(tick -> beat.get())
                .takeUntilOther(ended.asMono());
        return Flux.merge(PREFETCH, messages.doOnComplete(ended::tryEmitEmpty), beats);
    }
}
