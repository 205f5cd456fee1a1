package io.gattway.web;

import io.gattway.access.Caller;
import io.gattway.memory.Claim;
import io.gattway.web.response.ProblemHandler;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Answers the API's requests once users' filters have seen them, and passes all others on to WebFlux's dispatcher. */
record ApiFilter(Api api) implements WebFilter {

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        Caller caller = exchange.getAttribute(GateFilter.CALLER);
        if (caller == null) {
            return chain.filter(exchange);
        }
        // A filter may have changed the path since the gate. Spring Security has not seen it, so it may not leave the
        // API.
        RouteTree.Match match = api.tree().find(exchange.getRequest());
        if (match == null) {
            return Mono.error(ProblemHandler.noRoute(exchange.getRequest()));
        }
        HttpCall call = HttpCall.of(exchange);
        return Mono.deferContextual(context -> api.dispatch(call, match, caller, context.get(Claim.class)))
                .flatMap(answer -> answer.send(call));
    }

    /** WebFlux asks for it at each request. */
    @Override
    public String toString() {
        return "ApiFilter";
    }
}
