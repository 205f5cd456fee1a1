package io.gattway.web.response;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.gatt.Bytes;
import io.gattway.json.Json;
import io.gattway.web.HttpCall;
import io.gattway.web.Response;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.HttpVersion;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The API's responses that come to an end. */
public final class Responses {

    private Responses() {}

    public static Response json(Object body) {
        return ok(MediaType.APPLICATION_JSON_VALUE, Json.write(body));
    }

    public static Response accepted(Object body) {
        byte[] json = Json.write(body);
        return call -> send(call.response(), HttpStatus.ACCEPTED, MediaType.APPLICATION_JSON_VALUE, json);
    }

    /** One JSON array, of which each page is printed only when the client has taken those before. */
    public static Response jsonArray(Flux<? extends List<?>> pages) {
        Flux<byte[]> items = pages.filter(page -> !page.isEmpty()).index((number, page) -> {
            byte[] array = Json.write(page);
            array[0] = ',';
            return Arrays.copyOfRange(array, number == 0 ? 1 : 0, array.length - 1);
        });
        return call -> {
            begin(call.response(), HttpStatus.OK, MediaType.APPLICATION_JSON_VALUE);
            return inParts(call, new byte[] {'['}, items.concatWithValues(new byte[] {']'}), null);
        };
    }

    /** Sends the headers with an opening, and then parts as the client takes them. The opening is the heartbeat too. */
    public static Mono<Void> inParts(HttpCall call, byte[] opening, Flux<byte[]> parts, @Nullable Duration heartbeat) {
        if (call.isHead()) {
            return call.response().setComplete();
        }
        call.netty().chunkedTransfer(!call.netty().version().equals(HttpVersion.HTTP_1_0));
        return call.response()
                .setComplete()
                .then(Mono.defer(() -> call.netty()
                        .send(Flux.just(opening).map(Unpooled::wrappedBuffer))
                        .then()))
                .then(Mono.defer(() -> StreamWriter.send(StreamFraming.ofBody(call, opening), parts, heartbeat)));
    }

    public static Response bytes(Bytes value) {
        return ok(MediaType.APPLICATION_OCTET_STREAM_VALUE, value.toArray());
    }

    public static Response yaml(String text) {
        return ok(MediaType.APPLICATION_YAML_VALUE, text.getBytes(UTF_8));
    }

    public static Response noContent() {
        return call -> {
            call.response().setStatusCode(HttpStatus.NO_CONTENT);
            return call.response().setComplete();
        };
    }

    /** The same, with one more header. */
    public static Response withHeader(String name, String value, Response response) {
        return call -> {
            call.response().getHeaders().set(name, value);
            return response.send(call);
        };
    }

    private static Response ok(String type, byte[] body) {
        return call -> send(call.response(), HttpStatus.OK, type, body);
    }

    static Mono<Void> send(ServerHttpResponse response, HttpStatus status, String type, byte[] body) {
        begin(response, status, type);
        response.getHeaders().setContentLength(body.length);
        return response.writeWith(Mono.just(response.bufferFactory().wrap(body)));
    }

    public static void begin(ServerHttpResponse response, HttpStatus status, String type) {
        response.setStatusCode(status);
        HttpHeaders headers = response.getHeaders();
        headers.set(HttpHeaders.CONTENT_TYPE, type);
        headers.set(HttpHeaders.CACHE_CONTROL, "no-store");
        // A device chooses these bytes, so a browser must not take them for a page.
        headers.set("X-Content-Type-Options", "nosniff");
    }
}
