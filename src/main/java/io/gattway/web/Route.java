package io.gattway.web;

import io.gattway.access.Action;
import io.gattway.calls.Resource;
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

    public static final String PREFIX = Resource.PREFIX;
}
