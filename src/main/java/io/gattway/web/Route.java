package io.gattway.web;

import java.util.Set;
import java.util.function.Function;
import org.springframework.http.HttpMethod;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

/**
 * One operation of the API.
 *
 * @param pattern the URL path under {@code /api/v1}
 * @param query the only query parameters that it takes
 */
public record Route(
        HttpMethod method, String pattern, Set<String> query, Function<ApiRequest, Mono<ServerResponse>> handler) {

    public static final String PREFIX = "/api/v1";

    static Route get(String pattern, Set<String> query, Function<ApiRequest, Mono<ServerResponse>> handler) {
        return new Route(HttpMethod.GET, pattern, query, handler);
    }

    static Route put(String pattern, Set<String> query, Function<ApiRequest, Mono<ServerResponse>> handler) {
        return new Route(HttpMethod.PUT, pattern, query, handler);
    }

    static Route post(String pattern, Set<String> query, Function<ApiRequest, Mono<ServerResponse>> handler) {
        return new Route(HttpMethod.POST, pattern, query, handler);
    }

    static Route patch(String pattern, Set<String> query, Function<ApiRequest, Mono<ServerResponse>> handler) {
        return new Route(HttpMethod.PATCH, pattern, query, handler);
    }

    static Route delete(String pattern, Set<String> query, Function<ApiRequest, Mono<ServerResponse>> handler) {
        return new Route(HttpMethod.DELETE, pattern, query, handler);
    }
}
