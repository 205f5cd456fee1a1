package io.gattway.web.rpc;

import io.gattway.access.Permit;
import io.gattway.calls.Call;
import io.gattway.calls.Content;
import io.gattway.events.Event;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.json.Arguments;
import io.gattway.memory.Claim;
import io.gattway.web.HttpSettings;
import io.gattway.web.request.Bodies;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import tools.jackson.databind.JsonNode;

/** The calls and subscriptions of one JSON-RPC client, within their limits. */
final class RpcCalls {

    private static final Logger log = LoggerFactory.getLogger(RpcCalls.class);

    /** What a call or a subscription takes, apart from its request and a large result. */
    private static final int CALL_BYTES = 3 * 1024;

    /** The reply is absent for a request with no id. The subscription is to be started after it. */
    record Answer(@Nullable Object reply, @Nullable RpcSubscription subscription) {

        static Mono<Answer> of(Object reply) {
            return Mono.just(new Answer(reply, null));
        }
    }

    private final RpcMethods methods;
    private final Permit permit;
    private final Bodies bodies;
    private final HttpSettings limits;
    private final Disposable.Composite running;
    private final Map<String, Sinks.Empty<Void>> subscriptions = new ConcurrentHashMap<>();
    private final AtomicInteger calls = new AtomicInteger();
    private final AtomicLong lastSubscription = new AtomicLong();

    /** {@code running} is disposed when the client has gone. */
    RpcCalls(RpcMethods methods, Permit permit, Bodies bodies, HttpSettings limits, Disposable.Composite running) {
        this.methods = methods;
        this.permit = permit;
        this.bodies = bodies;
        this.limits = limits;
        this.running = running;
    }

    List<String> subscriptions() {
        return List.copyOf(subscriptions.keySet());
    }

    /** Never fails. {@code length} is that of the request's text, and {@code memory} holds its tree. */
    Mono<Answer> handle(JsonNode request, int length, Claim memory, RpcReplies client) {
        JsonNode id = request.get("id");
        if (id != null && !id.isString() && !id.isNumber() && !id.isNull()) {
            return Answer.of(RpcReply.invalid(null, "id must be a string or a number."));
        }
        String method;
        try {
            method = methodOf(request);
        } catch (GattException e) {

            return Answer.of(RpcReply.invalid(id, e.detail()));
        }
        Mono<Answer> answer = Mono.using(
                        calls::incrementAndGet,
                        count -> bodies.holding(length, () -> call(method, request, id, count, memory, client)),
                        count -> calls.decrementAndGet())
                .onErrorResume(failure -> Answer.of(RpcReply.failure(id, typed(failure))));
        return id != null ? answer : answer.map(unasked -> new Answer(null, unasked.subscription()));
    }

    private static String methodOf(JsonNode request) {
        Arguments envelope = Arguments.ofJson(request, "A request").only(Set.of("jsonrpc", "id", "method", "params"));
        if (!envelope.require("jsonrpc", "2.0"::equals)) {
            throw GattException.invalid("jsonrpc must be \"2.0\".");
        }
        return envelope.require("method", Function.identity());
    }

    private Mono<Answer> call(
            String method,
            JsonNode request,
            @Nullable JsonNode id,
            int callsInFlight,
            Claim memory,
            RpcReplies client) {
        if (callsInFlight > limits.maxSocketCalls()) {
            throw ErrorCode.LIMIT_REACHED.because(
                    "%d calls are in flight on this socket. Wait for some, or raise gattway.http.max-socket-calls."
                            .formatted(limits.maxSocketCalls()));
        }
        Supplier<Arguments> params =
                () -> request.has("params") ? Arguments.ofJson(request.get("params"), "params") : Arguments.NONE;
        // These end at once, and a client needs them most when memory is short.
        if (!method.equals("unsubscribe") && !method.equals("ping")) {
            memory.add(CALL_BYTES);
        }
        return switch (method) {
            case Call.SUBSCRIBE -> subscribe(params.get(), id, memory, client);
            case "unsubscribe" -> unsubscribe(params.get(), id);
            default ->
                methods.names().contains(method)
                        ? methods.call(method, params.get(), permit, memory, Mono.never())
                                .singleOptional()
                                .flatMap(result -> Answer.of(RpcReply.success(id, result.orElse(null))))
                        : Answer.of(RpcReply.failure(id, RpcReply.METHOD_NOT_FOUND, unknown(method)));
        };
    }

    private GattException unknown(String method) {
        return GattException.invalid("%s is not a method. There are %s and unsubscribe."
                .formatted(Text.quote(method), String.join(", ", methods.names())));
    }

    private Mono<Answer> subscribe(Arguments params, @Nullable JsonNode id, Claim memory, RpcReplies client) {
        if (subscriptions.size() >= limits.maxSocketSubscriptions()) {
            throw ErrorCode.LIMIT_REACHED.because(
                    "This socket has %d subscriptions. End some, or raise gattway.http.max-socket-subscriptions."
                            .formatted(subscriptions.size()));
        }
        Sinks.Empty<Void> ended = Sinks.empty();
        String name = Long.toString(lastSubscription.incrementAndGet());
        subscriptions.put(name, ended);
        return Mono.defer(() -> methods.call(Call.SUBSCRIBE, params, permit, memory, ended.asMono()))
                .cast(Content.Events.class)
                .map(Content.Events::events)
                .doOnError(failure -> subscriptions.remove(name))
                .map(events -> new Answer(
                        RpcReply.success(id, Map.of("subscription", name)),
                        follow(name, events.takeUntilOther(ended.asMono()), memory, client)));
    }

    private RpcSubscription follow(String name, Flux<Event> events, Claim memory, RpcReplies client) {
        Runnable release = memory.keep();
        var subscription = new RpcSubscription(name, client, ended -> {
            if (subscriptions.remove(name) != null && !running.isDisposed()) {
                client.subscriptionEnded(name);
            }
            running.remove(ended);
            release.run();
        });
        running.add(subscription);
        events.subscribe(subscription);
        return subscription;
    }

    private Mono<Answer> unsubscribe(Arguments params, @Nullable JsonNode id) {
        String subscription = params.only(Set.of("subscription"))
                .scalar("subscription", Function.identity())
                .orElseThrow(() -> Arguments.missing("subscription"));
        Sinks.Empty<Void> ended = subscriptions.remove(subscription);
        if (ended == null) {
            throw GattException.invalid("This socket has no subscription " + Text.quote(subscription) + ".");
        }
        ended.tryEmitEmpty();
        return Answer.of(RpcReply.success(id, null));
    }

    private static GattException typed(Throwable failure) {
        if (!(failure instanceof GattException)) {
            log.error("A JSON-RPC call failed", failure);
        }
        return GattException.from(failure);
    }
}
