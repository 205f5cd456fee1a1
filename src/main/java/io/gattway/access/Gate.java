package io.gattway.access;

import java.util.function.Supplier;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.reactive.DefaultCorsProcessor;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Lets a request into the API, with the checks that Spring Security makes for all other paths, at less cost. */
public final class Gate {

    /** The exchange attribute that marks a request as one for the API, so that Spring Security leaves it to this. */
    public static final String API_REQUEST = Gate.class.getName();

    private final BrowserGuard browsers;
    private final Authenticator authenticator;

    Gate(BrowserGuard browsers, Authenticator authenticator) {
        this.browsers = browsers;
        this.authenticator = authenticator;
    }

    /** Fails with {@code unauthenticated}, {@code limit-reached} or {@code issuer-unavailable}. */
    public Mono<Caller> admit(ServerHttpRequest request, Supplier<ServerWebExchange> exchange) {

        CorsConfiguration cors = browsers.corsFor(request);
        if (cors != null) {
            new DefaultCorsProcessor().process(cors, exchange.get());
        }
        return authenticator.identify(request).switchIfEmpty(Mono.error(Authenticator::unauthenticated));
    }
}
