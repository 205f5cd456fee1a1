package io.gattway.web;

import io.gattway.access.Gate;
import io.gattway.gatt.GattException;
import io.gattway.memory.Claim;
import io.gattway.web.connection.ResponseMemory;
import io.gattway.web.response.ProblemHandler;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.springframework.http.HttpMethod;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.adapter.DefaultServerWebExchange;
import org.springframework.web.server.i18n.AcceptHeaderLocaleContextResolver;
import reactor.core.publisher.Mono;

/**
 * Serves the API's routes, and passes all else on to WebFlux. Its filters, router and observation cost more for
 * each request than everything that the gateway does.
 */
final class ApiHandler implements HttpHandler {

    private final Api api;
    private final RouteTree routes;
    private final Gate gate;
    private final RequestTimers timers;
    private final UnaryOperator<ServerHttpRequest> forwarding;
    private final BiFunction<ServerHttpRequest, ServerHttpResponse, ServerWebExchange> exchanges;
    private final ResponseMemory memory;
    private final HttpHandler others;

    /** {@code forwarding} applies a proxy's headers, where they are trusted. */
    ApiHandler(
            Api api,
            Gate gate,
            RequestTimers timers,
            UnaryOperator<ServerHttpRequest> forwarding,
            ServerCodecConfigurer codecs,
            ResponseMemory memory,
            HttpHandler others) {
        this.api = api;
        this.routes = RouteTree.of(api.routes());
        this.gate = gate;
        this.timers = timers;
        this.forwarding = forwarding;
        this.memory = memory;
        this.others = others;
        this.exchanges = (request, response) -> new DefaultServerWebExchange(
                request, response, noSession -> Mono.empty(), codecs, new AcceptHeaderLocaleContextResolver());
    }

    @Override
    public Mono<Void> handle(ServerHttpRequest request, ServerHttpResponse response) {
        return memory.counting(request, response, claim -> route(request, response, claim));
    }

    private Mono<Void> route(ServerHttpRequest request, ServerHttpResponse response, Claim claim) {
        RouteTree.Match match = routes.find(request.getPath().pathWithinApplication());
        if (match == null || request.getMethod().equals(HttpMethod.OPTIONS)) {
            return others.handle(request, response);
        }
        long started = System.nanoTime();
        return Mono.defer(() -> {
                    var call = new HttpCall(forwarded(request), response, exchanges);
                    return gate.admit(call.request(), call::exchange)
                            .flatMap(caller -> api.dispatch(call, match, caller, claim))
                            .flatMap(answer -> answer.send(call));
                })
                .onErrorResume(failure -> ProblemHandler.answer(request, response, failure))
                .doFinally(end -> timers.record(
                        match.routes(), request.getMethod(), response.getStatusCode(), System.nanoTime() - started));
    }

    private ServerHttpRequest forwarded(ServerHttpRequest request) {
        try {
            return forwarding.apply(request);
        } catch (IllegalArgumentException | IllegalStateException e) {
            throw GattException.invalid("A Forwarded or X-Forwarded header cannot be read.");
        }
    }
}
