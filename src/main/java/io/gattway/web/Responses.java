package io.gattway.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.device.Result;
import io.gattway.json.Json;
import org.springframework.http.CacheControl;
import org.springframework.http.MediaType;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

/** The API's successful responses. */
final class Responses {

    private Responses() {}

    static Mono<ServerResponse> json(Object body) {
        return ok(MediaType.APPLICATION_JSON, Json.write(body));
    }

    static Mono<ServerResponse> value(ApiRequest request, Result.Value value) {
        return request.wantsBytes()
                ? ok(MediaType.APPLICATION_OCTET_STREAM, value.hex().toArray())
                : json(value);
    }

    static Mono<ServerResponse> yaml(String text) {
        return ok(MediaType.APPLICATION_YAML, text.getBytes(UTF_8));
    }

    static Mono<ServerResponse> noContent() {
        return ServerResponse.noContent().build();
    }

    private static Mono<ServerResponse> ok(MediaType type, byte[] body) {
        // A device chooses these bytes, so a browser must not take them for a page.
        return ServerResponse.ok()
                .contentType(type)
                .cacheControl(CacheControl.noStore())
                .header("X-Content-Type-Options", "nosniff")
                .bodyValue(body);
    }
}
