package io.gattway.access;

import java.util.function.Supplier;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.reactive.DefaultCorsProcessor;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Lets a request into the API. These are the checks that guard the pages too, without a chain of filters. */
public final class Gate {

    private final BrowserGuard browsers;
    private final Authenticator authenticator;

    Gate(BrowserGuard browsers, Authenticator authenticator) {
        this.browsers = browsers;
        this.authenticator = authenticator;
    }

    /**
     * Fails with {@code forbidden}, {@code unauthenticated}, {@code limit-reached} or {@code issuer-unavailable}. The
     * exchange is asked for only if CORS needs it.
     */
    public Mono<Caller> admit(ServerHttpRequest request, Supplier<ServerWebExchange> exchange) {
        browsers.check(request);
        CorsConfiguration cors = browsers.corsFor(request);
        if (cors != null) {
            new DefaultCorsProcessor().process(cors, exchange.get());
        }
        return authenticator.identify(request).switchIfEmpty(Mono.error(Authenticator::unauthenticated));
    }
}
