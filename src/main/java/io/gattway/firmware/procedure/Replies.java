package io.gattway.firmware.procedure;

import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Matches a device's notifications with the requests that wait for them. Use it on the loop. */
public final class Replies<K, V> {

    private final Loop loop;
    private final Map<K, Sinks.One<V>> waiting = new HashMap<>();

    public Replies(Loop loop) {
        this.loop = loop;
    }

    /** Sends the request, and gives its reply, or nothing if none comes in time. A reply may overtake the write's end. */
    public Mono<V> to(Mono<Void> request, K key, Duration timeout) {
        return Mono.defer(() -> {
            Sinks.One<V> reply = Sinks.unsafe().one();
            waiting.put(key, reply);
            Mono<V> silence = request.then(loop.delay(timeout)).then(Mono.empty());
            return Mono.firstWithSignal(reply.asMono(), silence).doFinally(end -> waiting.remove(key, reply));
        });
    }

    /** One that nobody waits for is dropped. */
    public void received(K key, V reply) {
        Sinks.One<V> waiter = waiting.remove(key);
        if (waiter != null) {
            waiter.tryEmitValue(reply);
        }
    }
}
