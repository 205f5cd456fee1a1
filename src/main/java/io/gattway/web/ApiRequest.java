package io.gattway.web;

import static java.util.Objects.requireNonNull;

import io.gattway.access.Permit;
import io.gattway.device.CallOptions;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import io.gattway.memory.Claim;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** A request that has matched a route, with its query and headers as arguments. */
public final class ApiRequest {

    private final HttpCall http;
    private final Map<String, String> variables;
    private final Arguments arguments;
    private final Permit permit;
    private final @Nullable String device;
    private final Claim memory;
    private final Bodies bodies;
    private final BulkWork bulk;

    ApiRequest(
            HttpCall http,
            Map<String, String> variables,
            Route route,
            Permit permit,
            Claim memory,
            Bodies bodies,
            BulkWork bulk) {
        this.memory = memory;
        this.bulk = bulk;
        this.http = http;
        this.variables = variables;
        this.permit = permit;
        this.bodies = bodies;
        // Checked here, so that no route can forget it.
        this.device = variables.containsKey("device") ? permit.device(variable("device")) : null;
        this.arguments = Arguments.ofQuery(http.request().getQueryParams(), route.query())
                .with("layout", http.header("Gatt-Layout"))
                .with("lastEventId", http.header("Last-Event-ID"));
        // Spring would drop what follows, and "2a4d;1" would become "2a4d".
        if (http.request().getPath().value().indexOf(';') >= 0) {
            throw GattException.invalid("A path cannot hold ';'. A rank follows ':', as in 2a4d:1.");
        }
    }

    HttpCall http() {
        return http;
    }

    Arguments arguments() {
        return arguments;
    }

    CallOptions options() {
        return Steps.options(arguments).withMemory(memory);
    }

    /** What the call holds counts against this, until its response has been sent. */
    Claim memory() {
        return memory;
    }

    String variable(String name) {
        return requireNonNull(variables.get(name));
    }

    Permit permit() {
        return permit;
    }

    String device() {
        return requireNonNull(device);
    }

    AttributePath attribute() {

        return AttributePath.of(variables.get("service"), variables.get("characteristic"), variables.get("descriptor"));
    }

    /** Whether raw bytes are preferred to JSON. */
    boolean wantsBytes() {
        return http.header(HttpHeaders.ACCEPT) != null
                && http.request().getHeaders().getAccept().stream()
                        .filter(type -> type.equalsTypeAndSubtype(MediaType.APPLICATION_OCTET_STREAM)
                                || type.isCompatibleWith(MediaType.APPLICATION_JSON))
                        .max(Comparator.comparingDouble(MediaType::getQualityValue)
                                .thenComparing(MediaType::isConcrete))
                        .filter(MediaType.APPLICATION_OCTET_STREAM::equalsTypeAndSubtype)
                        .isPresent();
    }

    /** For work that goes on though its caller leaves. Its memory counts until it ends. */
    <T> Mono<T> outlivingCaller(Mono<T> work) {
        return Mono.using(memory::keep, kept -> work, Runnable::run).cache();
    }

    /** Reads a YAML file. Even a short one can stand for much, so the handler never runs on the thread that serves everyone. */
    Mono<Response> withFile(Function<byte[], Mono<Response>> handler) {
        return bodies.read(http.request(), memory, file -> bulk.run(true, () -> handler.apply(file)));
    }

    /** Reads a JSON object with only these fields, whatever the content type says: curl -d calls it a form. */
    Mono<Response> withJson(Set<String> fields, Function<Arguments, Mono<Response>> handler) {
        return bodies.read(
                http.request(),
                memory,
                body -> bulk.run(body.length > BulkWork.SMALL_TEXT, () -> handler.apply(parse(body, fields))));
    }

    /** Reads a value to write, as raw bytes or as JSON that may have these fields besides. */
    Mono<Response> withValue(Set<String> moreFields, BiFunction<Bytes, Arguments, Mono<Response>> handler) {
        if (MediaType.APPLICATION_OCTET_STREAM.equalsTypeAndSubtype(
                http.request().getHeaders().getContentType())) {
            return bodies.read(http.request(), memory, body -> {
                memory.add(body.length);
                return handler.apply(Bytes.of(body), arguments);
            });
        }
        return withJson(Arguments.union(Steps.VALUE, moreFields), all -> handler.apply(Steps.value(all), all));
    }

    private Arguments parse(byte[] body, Set<String> fields) {
        if (body.length == 0) {
            return arguments;
        }
        JsonNode json = Bodies.parse(body, memory);
        memory.add(Json.weightOf(json));
        return arguments.and(Arguments.ofJson(json, "The body").only(fields));
    }
}
