package io.gattway.web.openapi;

import io.gattway.web.response.ProblemHandler;
import java.util.Set;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Gives Swagger UI its Content-Security-Policy, and keeps made-up names from the class loaders, which never forget one. */
final class SwaggerUiFilter implements WebFilter {

    private static final String FOLDER = "/swagger-ui/";

    /** Swagger UI styles its elements inline, and shows nothing that a device has sent as markup. */
    private static final String POLICY =
            "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

    private static final Set<String> FILES = Set.of(
            "index.html",
            "index.css",
            "swagger-ui.css",
            "swagger-ui-bundle.js",
            "swagger-ui-standalone-preset.js",
            "swagger-initializer.js",
            "favicon-16x16.png",
            "favicon-32x32.png");

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        String path = exchange.getRequest().getPath().pathWithinApplication().value();
        if (!path.startsWith(FOLDER)) {
            return chain.filter(exchange);
        }
        if (!FILES.contains(path.substring(FOLDER.length()))) {
            return Mono.error(ProblemHandler.noRoute(exchange.getRequest()));
        }
        exchange.getResponse().getHeaders().set("Content-Security-Policy", POLICY);
        return chain.filter(exchange);
    }
}
