package io.gattway.web;

import static java.util.Objects.requireNonNull;

import io.gattway.access.Permit;
import io.gattway.device.CallOptions;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

/** A request that has matched a route, with its query and headers as arguments. */
public final class ApiRequest {

    private final ServerRequest http;
    private final Arguments arguments;
    private final Permit permit;
    private final @Nullable String device;
    private final Bodies bodies;

    ApiRequest(ServerRequest http, Route route, Permit permit, Bodies bodies) {
        this.http = http;
        this.permit = permit;
        this.bodies = bodies;
        // Checked here, so that no route can forget it.
        this.device = http.pathVariables().containsKey("device") ? permit.device(http.pathVariable("device")) : null;
        this.arguments = Arguments.ofQuery(http.queryParams(), route.query())
                .with("layout", http.headers().firstHeader("Gatt-Layout"))
                .with("lastEventId", http.headers().firstHeader("Last-Event-ID"));
        // Spring would drop what follows, and "2a4d;1" would become "2a4d".
        if (http.path().indexOf(';') >= 0) {
            throw GattException.invalid("A path cannot hold ';'. A rank follows ':', as in 2a4d:1.");
        }
    }

    ServerRequest http() {
        return http;
    }

    Arguments arguments() {
        return arguments;
    }

    CallOptions options() {
        return Steps.options(arguments);
    }

    String variable(String name) {
        return http.pathVariable(name);
    }

    Permit permit() {
        return permit;
    }

    String device() {
        return requireNonNull(device);
    }

    AttributePath attribute() {
        Map<String, String> segments = http.pathVariables();
        return AttributePath.of(segments.get("service"), segments.get("characteristic"), segments.get("descriptor"));
    }

    /** Whether raw bytes are preferred to JSON. */
    boolean wantsBytes() {
        return http.headers().accept().stream()
                .filter(type -> type.equalsTypeAndSubtype(MediaType.APPLICATION_OCTET_STREAM)
                        || type.isCompatibleWith(MediaType.APPLICATION_JSON))
                .max(Comparator.comparingDouble(MediaType::getQualityValue).thenComparing(MediaType::isConcrete))
                .filter(MediaType.APPLICATION_OCTET_STREAM::equalsTypeAndSubtype)
                .isPresent();
    }

    Mono<ServerResponse> withBody(Function<byte[], Mono<ServerResponse>> handler) {
        return bodies.read(http, handler);
    }

    /** Reads a JSON object with only these fields, whatever the content type says: curl -d calls it a form. */
    Mono<ServerResponse> withJson(Set<String> fields, Function<Arguments, Mono<ServerResponse>> handler) {
        return bodies.read(http, body -> handler.apply(parse(body, fields)));
    }

    /** Reads a value to write, as raw bytes or as JSON that may have these fields besides. */
    Mono<ServerResponse> withValue(Set<String> moreFields, BiFunction<Bytes, Arguments, Mono<ServerResponse>> handler) {
        if (http.headers()
                .contentType()
                .filter(MediaType.APPLICATION_OCTET_STREAM::equalsTypeAndSubtype)
                .isPresent()) {
            return bodies.read(http, body -> handler.apply(Bytes.of(body), arguments));
        }
        return withJson(Arguments.union(Steps.VALUE, moreFields), all -> handler.apply(Steps.value(all), all));
    }

    private Arguments parse(byte[] body, Set<String> fields) {
        return body.length == 0
                ? arguments
                : arguments.and(Arguments.ofJson(Json.read(body), "The body").only(fields));
    }
}
