package io.gattway.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.device.Result;
import io.gattway.json.Json;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Mono;

/** The API's responses that have a whole body, or none. */
final class Responses {

    private Responses() {}

    static Mono<Response> json(Object body) {
        return ok(MediaType.APPLICATION_JSON_VALUE, Json.write(body));
    }

    static Mono<Response> value(ApiRequest request, Result.Value value) {
        return request.wantsBytes()
                ? ok(MediaType.APPLICATION_OCTET_STREAM_VALUE, value.hex().toArray())
                : json(value);
    }

    static Mono<Response> yaml(String text) {
        return ok(MediaType.APPLICATION_YAML_VALUE, text.getBytes(UTF_8));
    }

    static Mono<Response> noContent() {
        return Mono.just(call -> {
            call.response().setStatusCode(HttpStatus.NO_CONTENT);
            return call.response().setComplete();
        });
    }

    private static Mono<Response> ok(String type, byte[] body) {
        return Mono.just(call -> send(call.response(), HttpStatus.OK, type, body));
    }

    static Mono<Void> send(ServerHttpResponse response, HttpStatus status, String type, byte[] body) {
        begin(response, status, type);
        response.getHeaders().setContentLength(body.length);
        return response.writeWith(Mono.just(response.bufferFactory().wrap(body)));
    }

    static void begin(ServerHttpResponse response, HttpStatus status, String type) {
        response.setStatusCode(status);
        HttpHeaders headers = response.getHeaders();
        headers.set(HttpHeaders.CONTENT_TYPE, type);
        headers.set(HttpHeaders.CACHE_CONTROL, "no-store");
        // A device chooses these bytes, so a browser must not take them for a page.
        headers.set("X-Content-Type-Options", "nosniff");
    }
}
