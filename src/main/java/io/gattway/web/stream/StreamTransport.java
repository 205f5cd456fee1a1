package io.gattway.web.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.device.Channel;
import io.gattway.events.Event;
import io.gattway.memory.Pool;
import io.gattway.web.HttpCall;
import io.gattway.web.HttpSettings;
import io.gattway.web.Response;
import io.gattway.web.request.Bodies;
import io.gattway.web.response.Responses;
import io.gattway.web.response.StreamFraming;
import io.gattway.web.response.StreamWriter;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.reactive.socket.CloseStatus;
import org.springframework.web.reactive.socket.WebSocketMessage;
import org.springframework.web.reactive.socket.WebSocketSession;
import org.springframework.web.reactive.socket.server.WebSocketService;
import org.springframework.web.reactive.socket.server.support.HandshakeWebSocketService;
import org.springframework.web.reactive.socket.server.upgrade.ReactorNettyRequestUpgradeStrategy;
import org.springframework.web.util.DisconnectedClientHelper;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.WebsocketServerSpec;

/** Carries events as Server-Sent Events or over a WebSocket, with heartbeats that find dead clients. */
public final class StreamTransport {

    private static final byte[] COMMENT = ":\n\n".getBytes(UTF_8);
    private static final CloseStatus NO_ANSWER = CloseStatus.POLICY_VIOLATION.withReason("No answer to pings");

    /** A stream has no use for what its client sends, but some clients send keep-alives of their own. */
    private static final int MAX_IGNORED_MESSAGE = 1024;

    private static final int MAX_PACKET = 0xffff;

    private final Duration heartbeat;
    private final Duration clientTimeout;
    private final Bodies bodies;
    private final WebSocketService conversations;
    private final WebSocketService oneWay = socketsTaking(MAX_IGNORED_MESSAGE);
    private final WebSocketService channels = socketsTaking(MAX_PACKET);

    public StreamTransport(HttpSettings settings, Bodies bodies, Duration heartbeat) {
        this.bodies = bodies;
        this.heartbeat = heartbeat;
        this.clientTimeout = settings.clientTimeout();
        this.conversations = socketsTaking(Math.toIntExact(settings.maxBody().toBytes()));
    }

    private static WebSocketService socketsTaking(int maxMessage) {
        return new HandshakeWebSocketService(new ReactorNettyRequestUpgradeStrategy(
                () -> WebsocketServerSpec.builder().maxFramePayloadLength(maxMessage)));
    }

    public static boolean isUpgrade(HttpCall call) {
        return !call.isHead() && "websocket".equalsIgnoreCase(call.header(HttpHeaders.UPGRADE));
    }

    /** For a stream that is open already, so that a failure to open it is an ordinary problem response. */
    public Response events(Flux<Event> events, Pool.Account account) {
        return call -> isUpgrade(call)
                ? oneWay.handleRequest(
                        call.exchange(),
                        session -> converse(
                                session,
                                call,
                                account,
                                incoming -> events.map(Event::json).takeUntilOther(incoming.then())))
                : serverSentEvents(call, events);
    }

    private Mono<Void> serverSentEvents(HttpCall call, Flux<Event> events) {
        Responses.begin(call.response(), HttpStatus.OK, MediaType.TEXT_EVENT_STREAM_VALUE);
        call.response().getHeaders().set("X-Accel-Buffering", "no");
        // The comment makes proxies and browsers pass the headers on.
        return Responses.inParts(call, COMMENT, events.map(Event::asServerSentEvent), heartbeat);
    }

    /** The conversation turns the client's messages into ours. The socket closes when ours end. */
    public Response webSocket(Pool.Account account, Function<Flux<byte[]>, Flux<byte[]>> conversation) {
        return call ->
                conversations.handleRequest(call.exchange(), session -> converse(session, call, account, conversation));
    }

    /** The socket takes the channel over. It is closed when {@code end} completes. */
    public Response channel(Channel channel, Pool.Account account, Mono<Void> end) {
        return call -> channels.handleRequest(
                        call.exchange(),
                        session -> new ChannelSocket(channel, heartbeat, clientTimeout)
                                .run(
                                        session,
                                        StreamFraming.ofMarkedMessages(call.channel()),
                                        budgetOf(call, account),
                                        end)
                                .onErrorComplete(DisconnectedClientHelper::isClientDisconnectedException))
                .doOnError(refusal -> channel.close());
    }

    private FrameBudget budgetOf(HttpCall call, Pool.Account account) {
        return FrameBudget.watch(call.channel().pipeline(), bodies.newClaim(), account.newClaim());
    }

    private Mono<Void> converse(
            WebSocketSession session,
            HttpCall call,
            Pool.Account account,
            Function<Flux<byte[]>, Flux<byte[]>> conversation) {
        FrameBudget frames = budgetOf(call, account);
        Flux<byte[]> incoming = session.receive()
                .map(StreamTransport::dataOf)
                // Netty answers a cancellation with a close frame that has no status, so none may reach it.
                .publish(1)
                .autoConnect()
                .timeout(heartbeat.plus(clientTimeout))
                .mapNotNull(data -> data.orElse(null))
                .doOnNext(frames::taken);
        Mono<CloseStatus> sent = StreamWriter.send(
                        StreamFraming.ofWebSocket(call.channel()), conversation.apply(incoming), heartbeat)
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
}
