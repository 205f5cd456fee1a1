package io.gattway.web;

import io.gattway.calls.Arguments;
import io.gattway.calls.Call;
import io.gattway.calls.Content;
import io.gattway.calls.Invocation;
import io.gattway.device.Result;
import io.gattway.gatt.Bytes;
import io.gattway.json.Json;
import io.gattway.memory.Claim;
import io.gattway.web.request.Bodies;
import io.gattway.web.request.BulkWork;
import io.gattway.web.response.Responses;
import io.gattway.web.stream.StreamTransport;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** Carries calls as REST: it makes each one's routes, reads its body, and turns its result into a response. */
record RestRoutes(Bodies bodies, BulkWork bulk, StreamTransport streams) {

    /** It comes in the header Gatt-Layout. */
    private static final String LAYOUT = "layout";

    Stream<Route> of(Call call) {
        Set<String> query = Stream.concat(
                        call.options().stream().filter(option -> !option.equals(LAYOUT)),
                        call.opensStream() ? Stream.of("ticket") : Stream.empty())
                .collect(Collectors.toUnmodifiableSet());
        HttpMethod method = HttpMethod.valueOf(call.verb().name());
        return call.resource().patterns().stream()
                .map(pattern -> new Route(
                        method, pattern + call.suffix(), call.action(), query, request -> receive(call, request)));
    }

    /** A JSON body is read as such whatever its content type says, since curl -d calls it a form. */
    private Mono<Response> receive(Call call, ApiRequest request) {
        if (call.body() == Call.Body.NONE) {
            return run(call, request, request.arguments(), null);
        }
        boolean isRaw = call.body() == Call.Body.FILE || (call.body() == Call.Body.VALUE && request.sendsBytes());
        return bodies.read(request.http().request(), request.memory(), body -> {
            // Even a short YAML file can stand for much.
            boolean isLarge = isRaw ? call.body() == Call.Body.FILE : body.length > BulkWork.SMALL_TEXT;
            return bulk.run(
                    isLarge,
                    () -> isRaw
                            ? run(call, request, request.arguments(), copy(body, request.memory()))
                            : run(call, request, withFields(call, request, body), null));
        });
    }

    private static Bytes copy(byte[] body, Claim memory) {
        memory.add(body.length);
        return Bytes.of(body);
    }

    private static Arguments withFields(Call call, ApiRequest request, byte[] body) {
        if (body.length == 0) {
            return request.arguments();
        }
        JsonNode json = Bodies.parse(body, request.memory());
        request.memory().add(Json.weightOf(json));
        return request.arguments().and(Arguments.ofJson(json, "The body").only(call.fields()));
    }

    private Mono<Response> run(Call call, ApiRequest request, Arguments arguments, @Nullable Bytes body) {
        Claim memory = request.memory();
        if (call.opensStream()) {
            memory.forgoReserve();
        }
        Mono<?> result = call.handler()
                .apply(new Invocation(
                        request.permit(), request.target(call.resource()), arguments, memory, body, Mono.never()));
        // Only a call that is given much can collect much.
        return (call.body() == Call.Body.NONE ? result : bulk.endAside(result, memory::size))
                .map(value -> respond(request, value))
                .defaultIfEmpty(Responses.noContent());
    }

    private Response respond(ApiRequest request, Object result) {
        if (result instanceof Result.Value value && request.wantsBytes()) {
            return Responses.bytes(value.hex());
        }
        if (result instanceof Content.Pages list) {
            return Responses.jsonArray(list.pages());
        }
        if (result instanceof Content.Events stream) {
            return streams.events(
                    request.permit().whileValid(stream.events()),
                    request.memory().account());
        }
        return result instanceof Content.Yaml yaml ? Responses.yaml(yaml.text()) : Responses.json(result);
    }
}
