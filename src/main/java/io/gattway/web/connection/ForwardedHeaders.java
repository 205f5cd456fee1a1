package io.gattway.web.connection;

import io.gattway.gatt.GattException;
import io.gattway.web.response.ProblemHandler;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.adapter.ForwardedHeaderTransformer;
import reactor.core.publisher.Mono;

/** Applies a proxy's headers. WebFlux would do so too, but answers one that it cannot read with an empty 400. */
public record ForwardedHeaders(ForwardedHeaderTransformer transformer, HttpHandler next) implements HttpHandler {

    @Override
    public Mono<Void> handle(ServerHttpRequest request, ServerHttpResponse response) {
        ServerHttpRequest forwarded;
        try {
            forwarded = transformer.apply(request);
        } catch (IllegalArgumentException | IllegalStateException e) {
            return ProblemHandler.answer(
                    request, response, GattException.invalid("A Forwarded or X-Forwarded header cannot be read."));
        }
        return next.handle(forwarded, response);
    }
}
