package io.gattway.web;

import io.gattway.access.Action;
import java.util.Set;
import java.util.function.Function;
import org.springframework.http.HttpMethod;
import reactor.core.publisher.Mono;

/**
 * One operation of the API.
 *
 * @param pattern the URL path under {@code /api/v1}
 * @param action the rule that decides who may call it
 * @param query the only query parameters that it takes
 */
public record Route(
        HttpMethod method,
        String pattern,
        Action action,
        Set<String> query,
        Function<ApiRequest, Mono<Response>> handler) {

    public static final String PREFIX = "/api/v1";

    static Route get(String pattern, Action action, Set<String> query, Function<ApiRequest, Mono<Response>> handler) {
        return new Route(HttpMethod.GET, pattern, action, query, handler);
    }

    static Route put(String pattern, Action action, Set<String> query, Function<ApiRequest, Mono<Response>> handler) {
        return new Route(HttpMethod.PUT, pattern, action, query, handler);
    }

    static Route post(String pattern, Action action, Set<String> query, Function<ApiRequest, Mono<Response>> handler) {
        return new Route(HttpMethod.POST, pattern, action, query, handler);
    }

    static Route patch(String pattern, Action action, Set<String> query, Function<ApiRequest, Mono<Response>> handler) {
        return new Route(HttpMethod.PATCH, pattern, action, query, handler);
    }

    static Route delete(
            String pattern, Action action, Set<String> query, Function<ApiRequest, Mono<Response>> handler) {
        return new Route(HttpMethod.DELETE, pattern, action, query, handler);
    }
}
