package io.gattway.web;

import io.gattway.access.Action;
import io.gattway.device.Attributes;
import io.gattway.device.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import reactor.core.publisher.Mono;

/** The routes for attribute tables, values and conversations. */
record AttributeRoutes(Attributes attributes, Steps steps, Batches batches) {

    private static final String SERVICE = DeviceRoutes.DEVICE + "/services/{service}";

    /** The short form and the long form. */
    static final List<String> CHARACTERISTIC = List.of(
            DeviceRoutes.DEVICE + "/characteristics/{characteristic}", SERVICE + "/characteristics/{characteristic}");

    List<Route> routes() {
        List<Route> routes = new ArrayList<>();
        for (String characteristic : CHARACTERISTIC) {
            for (String attribute : List.of(characteristic, characteristic + "/descriptors/{descriptor}")) {
                routes.add(Route.get(
                        attribute + "/value", Action.READ, Arguments.union(Steps.CALL, Steps.READ), this::read));
                routes.add(Route.put(
                        attribute + "/value", Action.WRITE, Arguments.union(Steps.CALL, Steps.WRITE), this::write));
                routes.add(Route.get(attribute, Action.READ, Steps.CALL, this::describe));
            }
            routes.add(Route.post(
                    characteristic + "/exchange",
                    Action.WRITE,
                    Arguments.union(Steps.CALL, Steps.SENDING, Set.of("replyFrom")),
                    this::exchange));
        }
        routes.add(Route.get(SERVICE, Action.READ, Steps.CALL, this::describe));
        routes.add(Route.get(DeviceRoutes.DEVICE + "/services", Action.READ, Steps.CALL, this::table));
        routes.add(Route.post(DeviceRoutes.DEVICE + "/batch", Action.READ, Steps.CALL, this::batch));
        routes.add(Route.get(DeviceRoutes.DEVICE + "/snapshot", Action.READ, Steps.CALL, this::snapshot));
        return routes;
    }

    private Mono<Response> table(ApiRequest request) {
        return attributes.describe(request.device(), request.options()).flatMap(Responses::json);
    }

    private Mono<Response> describe(ApiRequest request) {
        return attributes
                .describe(request.device(), request.attribute(), request.options())
                .flatMap(Responses::json);
    }

    private Mono<Response> snapshot(ApiRequest request) {
        return attributes
                .snapshot(request.device(), request.options())
                .map(SnapshotYaml::of)
                .flatMap(Responses::yaml);
    }

    private Mono<Response> read(ApiRequest request) {
        return attributes
                .read(request.device(), Steps.read(request.attribute(), request.arguments()), request.options())
                .flatMap(value -> Responses.value(request, value));
    }

    private Mono<Response> write(ApiRequest request) {
        return request.withValue(
                Set.of(),
                (value, arguments) -> attributes
                        .write(request.device(), Steps.write(request.attribute(), value, arguments), request.options())
                        .flatMap(result ->
                                result instanceof Result.Superseded ? Responses.json(result) : Responses.noContent()));
    }

    private Mono<Response> exchange(ApiRequest request) {
        return request.withValue(
                Steps.REPLY,
                (value, arguments) -> attributes
                        .exchange(
                                request.device(),
                                steps.exchange(request.device(), request.attribute(), value, arguments),
                                request.options())
                        .flatMap(reply -> Responses.value(request, reply)));
    }

    private Mono<Response> batch(ApiRequest request) {
        return request.withJson(
                Set.of("steps"),
                body -> batches.run(request.permit(), request.device(), body, request.options())
                        .flatMap(Responses::json));
    }
}
