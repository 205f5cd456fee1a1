package io.gattway.web;

import io.gattway.events.Event;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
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
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import tools.jackson.databind.JsonNode;

/**
 * JSON-RPC 2.0 on one socket. Calls start in the order in which they arrive and are answered as they
 * end. A bad message gets an error, and the socket lives on.
 */
final class RpcSession {

    private static final Logger log = LoggerFactory.getLogger(RpcSession.class);

    /** Room beyond the limits, in which their refusals wait. After it, a client that does not read is not read. */
    private static final int SLACK = 64;

    /** The reply is absent for a request with no id. The events follow it. */
    private record Answer(@Nullable Object reply, Flux<byte[]> events) {
        static Mono<Answer> of(Object reply) {
            return Mono.just(new Answer(reply, Flux.empty()));
        }
    }

    private final RpcMethods methods;
    private final Bodies bodies;
    private final HttpSettings limits;
    private final Map<String, Sinks.Empty<Void>> subscriptions = new ConcurrentHashMap<>();
    private final AtomicInteger calls = new AtomicInteger();
    private final AtomicLong lastSubscription = new AtomicLong();

    RpcSession(RpcMethods methods, Bodies bodies, HttpSettings limits) {
        this.methods = methods;
        this.bodies = bodies;
        this.limits = limits;
    }

    Flux<byte[]> answer(Flux<byte[]> messages) {
        return messages.flatMap(this::answer, limits.maxSocketCalls() + limits.maxSocketSubscriptions() + SLACK, 1);
    }

    private Flux<byte[]> answer(byte[] message) {
        JsonNode json;
        try {
            json = Json.read(message);
        } catch (GattException e) {
            return Flux.just(Json.write(RpcReply.failure(null, RpcReply.PARSE_ERROR, e)));
        }
        if (!json.isArray()) {
            return handle(json, message.length)
                    .flatMapMany(answer -> answer.reply() == null
                            ? answer.events()
                            : answer.events().startWith(Json.write(answer.reply())));
        }
        if (json.isEmpty() || json.size() > limits.maxBatchSteps()) {
            return Flux.just(
                    Json.write(invalid(null, "An array holds 1 to %d requests.".formatted(limits.maxBatchSteps()))));
        }
        return answerArray(json.valueStream()
                .map(request -> handle(request, message.length / json.size()).share())
                .toList());
    }

    private static Flux<byte[]> answerArray(List<Mono<Answer>> answers) {
        Mono<byte[]> replies = Flux.mergeSequential(answers, answers.size(), 1)
                .mapNotNull(Answer::reply)
                .collectList()
                .filter(list -> !list.isEmpty())
                .map(Json::write);
        // The streams are claimed as they open, though their events wait for the slowest reply.
        Flux<byte[]> events =
                Flux.fromIterable(answers).flatMap(answer -> answer.flatMapMany(Answer::events), answers.size(), 1);
        return Flux.mergeSequential(1, replies, events);
    }

    private Mono<Answer> handle(JsonNode request, int length) {
        JsonNode id = request.get("id");
        if (id != null && !id.isString() && !id.isNumber() && !id.isNull()) {
            return Answer.of(invalid(null, "id must be a string or a number."));
        }
        String method;
        try {
            method = methodOf(request);
        } catch (GattException e) {
            return Answer.of(invalid(id, e.detail()));
        }
        Mono<Answer> answer = Mono.using(
                        calls::incrementAndGet,
                        count -> bodies.holding(length, claim -> call(method, request, id, count)),
                        count -> calls.decrementAndGet())
                .onErrorResume(failure -> Answer.of(RpcReply.failure(id, typed(failure))));
        return id != null ? answer : answer.map(unasked -> new Answer(null, unasked.events()));
    }

    private static String methodOf(JsonNode request) {
        Arguments envelope = Arguments.ofJson(request, "A request").only(Set.of("jsonrpc", "id", "method", "params"));
        if (!envelope.require("jsonrpc", "2.0"::equals)) {
            throw GattException.invalid("jsonrpc must be \"2.0\".");
        }
        return envelope.require("method", Function.identity());
    }

    private Mono<Answer> call(String method, JsonNode request, @Nullable JsonNode id, int callsInFlight) {
        if (callsInFlight > limits.maxSocketCalls()) {
            throw ErrorCode.LIMIT_REACHED.because(
                    "%d calls are in flight on this socket. Wait for some, or raise gattway.http.max-socket-calls."
                            .formatted(limits.maxSocketCalls()));
        }
        Supplier<Arguments> params =
                () -> request.has("params") ? Arguments.ofJson(request.get("params"), "params") : Arguments.NONE;
        return switch (method) {
            case "subscribe" -> subscribe(params.get(), id);
            case "unsubscribe" -> unsubscribe(params.get(), id);
            default ->
                methods.find(method)
                        .map(found -> found.apply(params.get())
                                .singleOptional()
                                .flatMap(result -> Answer.of(RpcReply.success(id, result.orElse(null)))))
                        .orElseGet(
                                () -> Answer.of(
                                        RpcReply.failure(
                                                id,
                                                RpcReply.METHOD_NOT_FOUND,
                                                GattException.invalid(
                                                        Text.quote(method)
                                                                + " is not a method. There are read, write, exchange, batch, connect, disconnect, subscribe, unsubscribe, answer and ping."))));
        };
    }

    private Mono<Answer> subscribe(Arguments params, @Nullable JsonNode id) {
        if (subscriptions.size() >= limits.maxSocketSubscriptions()) {
            throw ErrorCode.LIMIT_REACHED.because(
                    "This socket has %d subscriptions. End some, or raise gattway.http.max-socket-subscriptions."
                            .formatted(subscriptions.size()));
        }
        Sinks.Empty<Void> ended = Sinks.empty();
        Mono<Flux<Event>> opening = methods.subscribe(params, ended.asMono());
        String subscription = Long.toString(lastSubscription.incrementAndGet());
        subscriptions.put(subscription, ended);
        return opening.doOnError(failure -> subscriptions.remove(subscription))
                .map(events -> new Answer(
                        RpcReply.success(id, Map.of("subscription", subscription)),
                        events.takeUntilOther(ended.asMono())
                                .map(RpcReply.events(subscription))
                                .doFinally(signal -> subscriptions.remove(subscription))));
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

    private static RpcReply.Failure invalid(@Nullable JsonNode id, String detail) {
        return RpcReply.failure(id, RpcReply.INVALID_REQUEST, GattException.invalid(detail));
    }

    private static GattException typed(Throwable failure) {
        if (!(failure instanceof GattException)) {
            log.error("A JSON-RPC call failed", failure);
        }
        return GattException.from(failure);
    }
}
