package io.gattway.web.rpc;

import static java.time.Duration.ofMillis;

import io.gattway.access.Permit;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import io.gattway.memory.Claim;
import io.gattway.memory.Pool;
import io.gattway.web.HttpSettings;
import io.gattway.web.request.Bodies;
import io.gattway.web.request.BulkWork;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/**
 * JSON-RPC 2.0 on one socket. Calls start in the order in which they arrive and are answered as they
 * end. A bad message gets an error, and the socket lives on.
 */
public final class RpcSession {

    /** A socket that sends more than a small text in so long is parsed aside. */
    private static final Duration BURST = ofMillis(50);

    private record Id(@Nullable JsonNode id) {}

    private final Pool.Account account;
    private final BulkWork bulk;
    private final int maxArray;
    private final Outbox outbox;
    private final RpcCalls calls;
    private final Disposable.Composite running = Disposables.composite();
    private long burstStart = System.nanoTime();
    private long burstBytes;

    public RpcSession(
            RpcMethods methods,
            Permit permit,
            Pool.Account account,
            Bodies bodies,
            BulkWork bulk,
            HttpSettings limits) {
        this.account = account;
        this.bulk = bulk;
        this.maxArray = limits.maxBatchSteps();
        this.outbox = new Outbox(account.newClaim());
        this.calls = new RpcCalls(methods, permit, outbox, bodies, limits, running);
    }

    public Flux<byte[]> answer(Flux<byte[]> messages) {
        return outbox.messagesDuring(messages.concatMap(message -> take(message).then(outbox.whenRoom()), 0)
                        .then())
                .doFinally(end -> running.dispose());
    }

    /** Completes once the message's calls have started. */
    private Mono<Void> take(byte[] message) {
        return Mono.using(
                account::newClaim,
                memory -> {
                    memory.force(message.length);
                    return bulk.run(isInBurst(message.length), () -> Mono.fromRunnable(() -> start(message, memory)));
                },
                Claim::release);
    }

    private boolean isInBurst(int length) {
        long now = System.nanoTime();
        if (now - burstStart > BURST.toNanos()) {
            burstStart = now;
            burstBytes = 0;
        }
        burstBytes += length;
        return burstBytes > BulkWork.SMALL_TEXT;
    }

    private void start(byte[] message, Claim memory) {
        JsonNode json;
        try {
            // A short one must be read even now, as it may be the one that ends a subscription.
            json = message.length <= BulkWork.SMALL_TEXT ? Json.read(message) : Bodies.parse(message, memory);
        } catch (GattException e) {
            outbox.reply(Json.write(
                    e.code() == ErrorCode.LIMIT_REACHED
                            ? refusals(message, e)
                            : RpcReply.failure(null, RpcReply.PARSE_ERROR, e)));
            return;
        }
        if (!json.isArray()) {
            run(List.of(json), message.length, replies -> replies.get(0));
        } else if (json.isEmpty() || json.size() > maxArray) {
            outbox.reply(Json.write(RpcReply.invalid(null, "An array holds 1 to %d requests.".formatted(maxArray))));
        } else {
            run(json.valueStream().toList(), message.length / json.size(), replies -> replies);
        }
    }

    /** There is no room to parse the message, but its client must learn which calls were not made. */
    private Object refusals(byte[] message, GattException noRoom) {
        List<RpcReply.Failure> failures;
        try {
            failures = Json.skim(message, Id.class).stream()
                    .limit(maxArray)
                    .filter(request -> request != null && request.id() != null)
                    .map(request -> RpcReply.failure(request.id(), noRoom))
                    .toList();
        } catch (GattException unreadable) {
            failures = List.of();
        }
        if (failures.isEmpty()) {
            return RpcReply.failure(null, noRoom);
        }
        return isArray(message) ? failures : failures.get(0);
    }

    private static boolean isArray(byte[] json) {
        int at = 0;
        while (json[at] != '[' && json[at] != '{') {
            at++;
        }
        return json[at] == '[';
    }

    private void run(List<JsonNode> requests, int lengthOfEach, Function<List<Object>, Object> asMessage) {
        List<Claim> claims = requests.stream().map(this::claimFor).toList();
        List<Mono<RpcCalls.Answer>> started = IntStream.range(0, requests.size())
                .mapToObj(i -> calls.handle(requests.get(i), lengthOfEach, claims.get(i)))
                .toList();
        Mono<List<RpcCalls.Answer>> answers = started.size() == 1
                ? started.get(0).map(List::of)
                : Flux.mergeSequential(started, started.size(), 1).collectList();
        Disposable.Swap work = Disposables.swap();
        if (!running.add(work)) {
            // The socket has closed while the message was parsed.
            claims.forEach(Claim::release);
            return;
        }
        work.update(bulk.endAside(
                        answers, () -> claims.stream().mapToLong(Claim::size).sum())
                .doOnNext(all -> reply(all, asMessage))
                .doFinally(end -> {
                    claims.forEach(Claim::release);
                    running.remove(work);
                })
                .subscribe());
    }

    /** The tree exists already. If there was no room for it, its call is refused. */
    private Claim claimFor(JsonNode request) {
        Claim claim = account.newClaim();
        claim.force(Json.weightOf(request));
        return claim;
    }

    private void reply(List<RpcCalls.Answer> answers, Function<List<Object>, Object> asMessage) {
        List<Object> replies = answers.stream()
                .map(RpcCalls.Answer::reply)
                .filter(Objects::nonNull)
                .toList();
        if (!replies.isEmpty()) {
            outbox.reply(Json.write(asMessage.apply(replies)));
        }
        answers.stream()
                .map(RpcCalls.Answer::subscription)
                .filter(Objects::nonNull)
                .forEach(RpcSubscription::start);
    }
}
