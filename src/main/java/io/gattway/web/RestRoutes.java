package io.gattway.web;

import io.gattway.calls.Call;
import io.gattway.calls.Content;
import io.gattway.calls.Index;
import io.gattway.calls.Invocation;
import io.gattway.calls.Parameter;
import io.gattway.device.Result;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.json.Arguments;
import io.gattway.json.Json;
import io.gattway.memory.Claim;
import io.gattway.spool.Spool;
import io.gattway.spool.SpooledFile;
import io.gattway.web.request.Bodies;
import io.gattway.web.request.BulkWork;
import io.gattway.web.response.Responses;
import io.gattway.web.stream.StreamTransport;
import java.time.Duration;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** Carries calls as REST: it makes each one's routes, reads its body, and turns its result into a response. */
record RestRoutes(Bodies bodies, Spool spool, BulkWork bulk, StreamTransport streams, SocketRoute sockets) {

    private static final String HINT = "Gatt-Hint";

    Stream<Route> of(Call call) {
        Set<String> query = Parameter.namesOf(call.restOptions().stream()
                .filter(option -> option.header() == null)
                .toList());
        HttpMethod method = HttpMethod.valueOf(call.verb().name());
        return call.resource().patterns().stream()
                .map(pattern -> new Route(
                        method, pattern + call.suffix(), call.action(), query, request -> receive(call, request)));
    }

    /** A JSON body is read as such whatever its content type says, since curl -d calls it a form. */
    private Mono<Response> receive(Call call, ApiRequest request) {
        if (call.body() == Call.Body.NONE) {
            return run(call, request, request.arguments(), null, null);
        }
        if (call.body() == Call.Body.UPLOAD) {
            return bodies.spool(
                    request.http().request(), spool, file -> run(call, request, request.arguments(), null, file));
        }
        boolean isRaw = call.body() == Call.Body.FILE || (call.body() == Call.Body.VALUE && request.sendsBytes());
        return bodies.read(request.http().request(), request.memory(), body -> {
            // Even a short YAML file can stand for much.
            boolean isLarge = isRaw ? call.body() == Call.Body.FILE : body.length > BulkWork.SMALL_TEXT;
            return bulk.run(
                    isLarge,
                    () -> isRaw
                            ? run(call, request, request.arguments(), copy(body, request.memory()), null)
                            : run(call, request, withFields(call, request, body), null, null));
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
        return request.arguments().and(parse(call, body, request.memory()).only(call.fields()));
    }

    private static Arguments parse(Call call, byte[] body, Claim memory) {
        try {
            JsonNode json = Bodies.parse(body, memory);
            memory.add(Json.weightOf(json));
            return Arguments.ofJson(json, "The body");
        } catch (GattException e) {
            if (call.body() != Call.Body.VALUE || e.code() != ErrorCode.INVALID_REQUEST) {
                throw e;
            }
            throw GattException.invalid(
                    e.detail()
                            + " Send JSON such as {\"hex\":\"01ff\"}, or set 'Content-Type: application/octet-stream' to write the body's own bytes.");
        }
    }

    private Mono<Response> run(
            Call call, ApiRequest request, Arguments arguments, @Nullable Bytes body, @Nullable SpooledFile upload) {
        Claim memory = request.memory();
        if (call.opensStream()) {
            memory.forgoReserve();
        }
        // It is read now, so that a bad one opens no stream.
        Duration duration = call.opensStream()
                ? arguments.duration("duration", Arguments.HOUR).orElse(null)
                : null;
        Mono<?> result = call.handler()
                .apply(new Invocation(
                        request.permit(),
                        request.target(call.resource()),
                        arguments,
                        memory,
                        body,
                        Mono.never(),
                        request.http().isHead(),
                        upload));
        // Only a call that is given much can collect much.
        return (call.body() == Call.Body.NONE ? result : bulk.endAside(result, memory::size))
                .map(value -> call.startsJob() ? Responses.accepted(value) : respond(request, value, duration))
                .defaultIfEmpty(Responses.noContent());
    }

    private Response respond(ApiRequest request, Object result, @Nullable Duration duration) {
        if (result instanceof Result.Value value && request.wantsBytes()) {
            return Responses.bytes(value.hex());
        }
        if (result instanceof Content.Pages list) {
            Response array = Responses.jsonArray(list.pages());
            return list.hint() == null ? array : Responses.withHeader(HINT, list.hint(), array);
        }
        if (result instanceof Content.RpcSocket) {
            return sockets.open(request);
        }
        if (result instanceof Content.Packets packets) {
            return sockets.join(request, packets);
        }
        if (result instanceof Index index) {
            return Responses.json(
                    index.under(request.http().request().getPath().contextPath().value()));
        }
        if (result instanceof Content.Events stream) {
            return streams.events(
                    request.permit()
                            .whileValid(
                                    duration == null
                                            ? stream.events()
                                            : stream.events().take(duration)),
                    request.memory().account());
        }
        return result instanceof Content.Yaml yaml ? Responses.yaml(yaml.text()) : Responses.json(result);
    }
}
