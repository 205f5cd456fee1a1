package io.gattway.web.rpc;

import io.gattway.events.Event;
import java.util.function.Consumer;
import java.util.function.Function;
import org.reactivestreams.Subscription;
import reactor.core.Disposable;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.SignalType;

/** Passes one stream's events to a JSON-RPC client, each only once it has taken the one before. */
final class RpcSubscription extends BaseSubscriber<Event> {

    private final RpcReplies client;
    private final Function<Event, byte[]> printer;
    private final Consumer<Disposable> onEnd;

    RpcSubscription(String id, RpcReplies client, Consumer<Disposable> onEnd) {
        this.client = client;
        this.printer = RpcReply.events(id);
        this.onEnd = onEnd;
    }

    /** Call it once the reply that names the subscription is on its way. */
    void start() {
        request(1);
    }

    @Override
    protected void hookOnSubscribe(Subscription subscription) {
        // Its stream is claimed now, but in an array of requests its events wait for the slowest reply.
    }

    @Override
    protected void hookOnNext(Event event) {
        client.send(printer.apply(event), () -> request(1));
    }

    @Override
    protected void hookFinally(SignalType end) {
        onEnd.accept(this);
    }
}
