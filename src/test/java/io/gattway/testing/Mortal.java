package io.gattway.testing;

import io.gattway.radio.Link;
import java.lang.reflect.Proxy;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Stands between a gateway and its radio and storage. Once killed, nothing passes either way, as after kill -9. */
public final class Mortal {

    private boolean dead;

    public void kill() {
        dead = true;
    }

    public <T> T wrap(Class<T> type, T real) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, args) -> {
            if (dead && method.getReturnType() == Mono.class) {
                return Mono.never();
            }
            return dead && method.getReturnType() == void.class ? null : whileAlive(method.invoke(real, args));
        }));
    }

    private Object whileAlive(Object result) {
        if (result instanceof Flux<?> events) {
            return events.filter(event -> !dead);
        }
        if (result instanceof Mono<?> call) {
            return call.delayUntil(value -> dead ? Mono.never() : Mono.empty())
                    .map(value -> value instanceof Link link ? wrap(Link.class, link) : value);
        }
        return result;
    }
}
