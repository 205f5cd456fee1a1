package io.gattway.web;

import io.gattway.device.Gateway;
import io.gattway.events.StreamSettings;
import io.gattway.gatt.ErrorCode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.web.reactive.function.server.RequestPredicates;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

/** Every route under {@code /api/v1}. */
public final class Api {

    private final List<Route> routes;
    private final Bodies bodies;

    Api(Gateway gateway, HttpSettings http, StreamSettings streams) {
        this.bodies = new Bodies(http);
        var steps = new Steps(gateway.devices(), http, streams);
        var subscriptions = new Subscriptions(gateway.streams());
        var transport = new StreamTransport(http, streams.heartbeat());
        var methods = new RpcMethods(gateway, steps, subscriptions);
        this.routes = Stream.of(
                        new AttributeRoutes(gateway.attributes(), steps).routes(),
                        new StreamRoutes(subscriptions, transport, () -> new RpcSession(methods, bodies, http))
                                .routes(),
                        new DeviceRoutes(gateway.devices()).routes(),
                        new SettingsRoutes(gateway.devices(), gateway.adapters(), steps).routes(),
                        new PairingRoutes(gateway.pairing()).routes(),
                        new AdapterRoutes(gateway.adapters()).routes())
                .flatMap(List::stream)
                .toList();
    }

    public List<Route> routes() {
        return routes;
    }

    RouterFunction<ServerResponse> router() {
        RouterFunctions.Builder router = RouterFunctions.route();
        routes.stream()
                .collect(Collectors.groupingBy(Route::pattern, LinkedHashMap::new, Collectors.toList()))
                .forEach((pattern, methods) -> router.route(
                        RequestPredicates.path(Route.PREFIX + pattern),
                        request -> Mono.defer(() -> dispatch(request, methods))));
        return router.build();
    }

    private Mono<ServerResponse> dispatch(ServerRequest request, List<Route> methods) {
        for (Route route : methods) {
            if (route.method().equals(request.method())) {
                return route.handler().apply(new ApiRequest(request, route, bodies));
            }
        }
        String allowed = methods.stream().map(route -> route.method().name()).collect(Collectors.joining(", "));
        request.exchange().getResponse().getHeaders().set(HttpHeaders.ALLOW, allowed);
        return Mono.error(ErrorCode.METHOD_NOT_ALLOWED.because("This route takes " + allowed + "."));
    }
}
