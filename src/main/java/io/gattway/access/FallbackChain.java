package io.gattway.access;

import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The gateway's own chain, for what neither the {@link Gate} nor a user's chain takes. No order can put it after one that has none. */
final class FallbackChain implements SecurityWebFilterChain {

    private final SecurityWebFilterChain rules;
    private final SingletonSupplier<List<SecurityWebFilterChain>> others;

    FallbackChain(SecurityWebFilterChain rules, ObjectProvider<SecurityWebFilterChain> all) {
        this.rules = rules;
        this.others = SingletonSupplier.of(() ->
                all.stream().filter(chain -> !(chain instanceof FallbackChain)).toList());
    }

    @Override
    public Mono<Boolean> matches(ServerWebExchange exchange) {
        return exchange.getAttributes().containsKey(Gate.API_REQUEST)
                ? Mono.just(false)
                : Flux.fromIterable(others.obtain())
                        .concatMap(chain -> chain.matches(exchange))
                        .all(taken -> !taken);
    }

    @Override
    public Flux<WebFilter> getWebFilters() {
        return rules.getWebFilters();
    }
}
