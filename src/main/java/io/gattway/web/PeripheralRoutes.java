package io.gattway.web;

import io.gattway.access.Action;
import io.gattway.peripheral.Peripherals;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/** The routes under {@code /peripherals}. */
record PeripheralRoutes(Peripherals peripherals) {

    private static final String PERIPHERAL = "/peripherals/{name}";

    List<Route> routes() {
        List<Route> routes = new ArrayList<>(List.of(
                Route.get(
                        "/peripherals",
                        Action.READ_HOSTED,
                        Set.of(),
                        request -> Mono.just(Responses.jsonArray(peripherals.listInPages(request.memory())))),
                Route.get(
                        PERIPHERAL,
                        Action.READ_HOSTED,
                        Set.of(),
                        request -> Responses.json(peripherals.get(request.variable("name")))),
                Route.put(PERIPHERAL, Action.HOST, Set.of("adapter", "acceptPairing"), this::put),
                Route.delete(
                        PERIPHERAL,
                        Action.HOST,
                        Set.of(),
                        request -> peripherals.delete(request.variable("name")).then(Responses.noContent()))));
        for (String parent : List.of(PERIPHERAL, PERIPHERAL + "/services/{service}")) {
            for (String descriptor : List.of("", "/descriptors/{descriptor}")) {
                String value = parent + "/characteristics/{characteristic}" + descriptor + "/value";
                routes.add(Route.get(value, Action.READ_HOSTED, Steps.FORMAT, this::read));
                routes.add(Route.put(value, Action.WRITE_HOSTED, Steps.FORMAT, this::write));
            }
        }
        return routes;
    }

    private Mono<Response> put(ApiRequest request) {
        String adapter =
                request.arguments().text("adapter", Function.identity()).orElse(null);
        Boolean acceptPairing = request.arguments().flag("acceptPairing").orElse(null);
        return request.withFile(file -> request.outlivingCaller(
                        peripherals.put(request.variable("name"), file, adapter, acceptPairing, request.memory()))
                .flatMap(Responses::json));
    }

    private Mono<Response> read(ApiRequest request) {
        return Responses.value(
                request,
                peripherals.value(request.variable("name"), request.attribute(), Steps.format(request.arguments())));
    }

    private Mono<Response> write(ApiRequest request) {
        return request.withValue(Set.of(), (value, arguments) -> {
            Steps.requireFormatForValue(arguments);
            return peripherals
                    .setValue(request.variable("name"), request.attribute(), value)
                    .then(Responses.noContent());
        });
    }
}
