package io.gattway.web.openapi;

import io.gattway.access.OutsideApi;
import io.gattway.gatt.ErrorCode;
import io.gattway.web.response.ProblemHandler;
import java.util.Set;
import java.util.concurrent.Semaphore;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Mends what clients would trip over on springdoc's paths. */
final class SpringdocFilter implements OutsideApi {

    private static final String FOLDER = "/swagger-ui/";

    /** Swagger UI styles its elements inline, and shows nothing that a device has sent as markup. */
    private static final String POLICY =
            "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

    /** Any other name would be looked up in the class loaders, which never forget one. */
    private static final Set<String> FILES = Set.of(
            "index.html",
            "index.css",
            "swagger-ui.css",
            "swagger-ui-bundle.js",
            "swagger-ui-standalone-preset.js",
            "swagger-initializer.js",
            "favicon-16x16.png",
            "favicon-32x32.png");

    private static final int MAX_DESCRIPTIONS = 32;

    /** One thread prints them in turn, and a request that waits for it takes memory. */
    private final Semaphore descriptions = new Semaphore(MAX_DESCRIPTIONS);

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        String path = exchange.getRequest().getPath().pathWithinApplication().value();
        if (path.startsWith("/v3/api-docs")) {
            // The path says which format is wanted, and each format goes by several media types.
            return inTurn(chain.filter(without(HttpHeaders.ACCEPT, exchange)));
        }
        if (!(path + "/").startsWith(FOLDER)) {
            return chain.filter(exchange);
        }
        ServerHttpResponse response = exchange.getResponse();
        if (path.length() <= FOLDER.length()) {
            response.setStatusCode(HttpStatus.FOUND);
            response.getHeaders()
                    .set(
                            HttpHeaders.LOCATION,
                            exchange.getRequest().getPath().contextPath().value() + FOLDER + "index.html");
            return response.setComplete();
        }
        if (!FILES.contains(path.substring(FOLDER.length()))) {
            return Mono.error(ProblemHandler.noRoute(exchange.getRequest()));
        }
        response.getHeaders().set("Content-Security-Policy", POLICY);
        // Several ranges would be sent under the length of the whole file.
        return chain.filter(without(HttpHeaders.RANGE, exchange));
    }

    private Mono<Void> inTurn(Mono<Void> description) {
        return Mono.defer(() -> descriptions.tryAcquire()
                ? description.doFinally(end -> descriptions.release())
                : Mono.error(ErrorCode.LIMIT_REACHED.because(
                        "Too many requests are waiting for the description. Try again, or fetch /openapi.yaml.")));
    }

    private static ServerWebExchange without(String header, ServerWebExchange exchange) {
        return exchange.mutate()
                .request(request -> request.headers(headers -> headers.remove(header)))
                .build();
    }
}
