package io.gattway.web.rpc;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import io.gattway.memory.Claim;
import io.gattway.memory.Pool;
import io.gattway.web.request.Bodies;
import io.gattway.web.request.BulkWork;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/**
 * JSON-RPC 2.0 for one client, whatever carries its messages. Calls start in the order in which they arrive and are
 * answered as they end. A bad message gets an error. Disposing it ends the client's calls and subscriptions.
 */
public final class RpcDispatcher implements Disposable {

    private final Pool.Account account;
    private final BulkWork bulk;
    private final int maxArray;
    private final RpcCalls calls;
    private final Disposable.Composite running = Disposables.composite();

    RpcDispatcher(Pool.Account account, BulkWork bulk, int maxArray, Function<Disposable.Composite, RpcCalls> calls) {
        this.account = account;
        this.bulk = bulk;
        this.maxArray = maxArray;
        this.calls = calls.apply(running);
    }

    /** The names of those that are open or being opened. */
    public List<String> subscriptions() {
        return calls.subscriptions();
    }

    @Override
    public boolean isDisposed() {
        return running.isDisposed();
    }

    @Override
    public void dispose() {
        running.dispose();
    }

    /** Starts the message's calls. {@code memory} holds its text. */
    public void start(byte[] message, Claim memory, RpcReplies client) {
        JsonNode json;
        try {
            // A short one must be read even now, as it may be the one that ends a subscription.
            json = message.length <= BulkWork.SMALL_TEXT ? Json.read(message) : Bodies.parse(message, memory);
        } catch (GattException e) {
            client.reply(Json.write(
                    e.code() == ErrorCode.LIMIT_REACHED
                            ? RpcReply.refusal(message, e, maxArray)
                            : RpcReply.failure(null, RpcReply.PARSE_ERROR, e)));
            return;
        }
        if (!json.isArray()) {
            run(List.of(json), message.length, client, replies -> replies.get(0));
        } else if (json.isEmpty() || json.size() > maxArray) {
            client.reply(Json.write(RpcReply.invalid(null, "An array holds 1 to %d requests.".formatted(maxArray))));
        } else {
            run(json.valueStream().toList(), message.length / json.size(), client, replies -> replies);
        }
    }

    private void run(
            List<JsonNode> requests, int lengthOfEach, RpcReplies client, Function<List<Object>, Object> asMessage) {
        List<Claim> claims = requests.stream().map(this::claimFor).toList();
        List<Mono<RpcCalls.Answer>> started = IntStream.range(0, requests.size())
                .mapToObj(i -> calls.handle(requests.get(i), lengthOfEach, claims.get(i), client))
                .toList();
        Mono<List<RpcCalls.Answer>> answers = started.size() == 1
                ? started.get(0).map(List::of)
                : Flux.mergeSequential(started, started.size(), 1).collectList();
        Disposable.Swap work = Disposables.swap();
        if (!running.add(work)) {
            // The client has gone while the message was parsed.
            claims.forEach(Claim::release);
            return;
        }
        work.update(bulk.endAside(
                        answers, () -> claims.stream().mapToLong(Claim::size).sum())
                .doOnNext(all -> reply(all, client, asMessage))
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

    private static void reply(
            List<RpcCalls.Answer> answers, RpcReplies client, Function<List<Object>, Object> asMessage) {
        List<Object> replies = answers.stream()
                .map(RpcCalls.Answer::reply)
                .filter(Objects::nonNull)
                .toList();
        if (replies.isEmpty()) {
            client.endedUnanswered();
        } else {
            client.reply(Json.write(asMessage.apply(replies)));
        }
        answers.stream()
                .map(RpcCalls.Answer::subscription)
                .filter(Objects::nonNull)
                .forEach(RpcSubscription::start);
    }
}
