package io.gattway.web;

import io.gattway.access.Caller;
import io.gattway.access.Gate;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import org.springframework.web.cors.reactive.CorsUtils;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * Stands at Spring Security's place in the filter chain. The API's requests pass the {@link Gate} there, since Spring
 * Security's own filters cost more than all else that a request does.
 *
 * @param hasUsersChain whether a plug-in has given Spring Security a chain, which may want the API's requests too
 */
record GateFilter(RouteTree routes, Gate gate, WebFilter springSecurity, boolean hasUsersChain) implements WebFilter {

    /** The exchange attribute that holds who has been let in. */
    static final String CALLER = Caller.class.getName();

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        RouteTree.Match match = routes.find(exchange.getRequest());
        if (match == null || CorsUtils.isPreFlightRequest(exchange.getRequest())) {
            return springSecurity.filter(exchange, chain);
        }
        exchange.getAttributes().put(Gate.API_REQUEST, true);
        ServerRequestObservationContext.findCurrent(exchange.getAttributes())
                .ifPresent(observed -> observed.setPathPattern(match.pattern()));
        return hasUsersChain
                ? springSecurity.filter(exchange, secured -> admit(secured, chain))
                : admit(exchange, chain);
    }

    private Mono<Void> admit(ServerWebExchange exchange, WebFilterChain chain) {
        return gate.admit(exchange.getRequest(), () -> exchange).flatMap(caller -> {
            exchange.getAttributes().put(CALLER, caller);
            return chain.filter(exchange);
        });
    }

    /** WebFlux asks for it at each request. */
    @Override
    public String toString() {
        return "GateFilter";
    }
}
