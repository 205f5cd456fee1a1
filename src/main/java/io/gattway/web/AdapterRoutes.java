package io.gattway.web;

import io.gattway.access.Action;
import io.gattway.device.Adapters;
import java.util.List;
import java.util.Set;
import reactor.core.publisher.Mono;

/** The routes under {@code /adapters}. */
record AdapterRoutes(Adapters adapters) {

    List<Route> routes() {
        return List.of(
                Route.get(
                        "/adapters",
                        Action.READ,
                        Set.of(),
                        request -> adapters.list().flatMap(Responses::json)),
                Route.get(
                        "/adapters/{name}",
                        Action.READ,
                        Set.of(),
                        request -> adapters.get(request.variable("name")).flatMap(Responses::json)),
                Route.patch("/adapters/{name}", Action.ADAPTER, Set.of(), this::patch));
    }

    private Mono<Response> patch(ApiRequest request) {
        return request.withJson(
                Set.of("powered"),
                body -> adapters.setPowered(
                                request.variable("name"),
                                body.flag("powered").orElseThrow(() -> Arguments.missing("powered")))
                        .flatMap(Responses::json));
    }
}
