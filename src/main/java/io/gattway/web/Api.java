package io.gattway.web;

import static java.util.Objects.requireNonNull;

import io.gattway.access.Caller;
import io.gattway.access.Permit;
import io.gattway.access.Tickets;
import io.gattway.device.Devices;
import io.gattway.device.Gateway;
import io.gattway.events.StreamSettings;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import io.gattway.peripheral.Peripherals;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.security.core.Authentication;
import org.springframework.web.reactive.function.server.RequestPredicates;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

/** Every route under {@code /api/v1}. */
public final class Api {

    private final List<Route> routes;
    private final Devices devices;
    private final Bodies bodies;

    Api(Gateway gateway, Peripherals peripherals, Tickets tickets, HttpSettings http, StreamSettings streams) {
        this.devices = gateway.devices();
        this.bodies = new Bodies(http);
        var steps = new Steps(gateway.devices(), http, streams);
        var subscriptions = new Subscriptions(gateway.streams());
        var transport = new StreamTransport(http, bodies, streams.heartbeat());

        this.routes = Stream.of(
                        new AttributeRoutes(gateway.attributes(), steps).routes(),
                        new StreamRoutes(
                                        subscriptions,
                                        transport,
                                        permit -> new RpcSession(
                                                new RpcMethods(
                                                        gateway,
                                                        steps,
                                                        subscriptions,
                                                        new HostedRpc(peripherals, permit),
                                                        permit),
                                                bodies,
                                                http),
                                        new Semaphore(http.maxSockets()))
                                .routes(),
                        new DeviceRoutes(gateway.devices()).routes(),
                        new SettingsRoutes(gateway.devices(), gateway.adapters(), steps).routes(),
                        new PairingRoutes(gateway.pairing()).routes(),
                        new PeripheralRoutes(peripherals).routes(),
                        new TicketRoutes(tickets).routes(),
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

    private Mono<Permit> permitOf(ServerRequest request) {
        String from = request.remoteAddress()
                .map(address -> Text.quote(address.getHostString()))
                .orElse("unknown");
        return request.principal()
                .map(principal ->
                        new Permit((Caller) requireNonNull(((Authentication) principal).getPrincipal()), from, devices))
                .single();
    }

    private Mono<ServerResponse> dispatch(ServerRequest request, List<Route> methods) {
        for (Route route : methods) {
            if (route.method().equals(request.method())) {
                return permitOf(request)
                        .flatMap(permit -> permit.attempt(
                                route.action(),
                                () -> request.method() + " " + request.path(),
                                () -> route.handler().apply(new ApiRequest(request, route, permit, bodies))));
            }
        }
        String allowed = methods.stream().map(route -> route.method().name()).collect(Collectors.joining(", "));
        request.exchange().getResponse().getHeaders().set(HttpHeaders.ALLOW, allowed);
        return Mono.error(ErrorCode.METHOD_NOT_ALLOWED.because("This route takes " + allowed + "."));
    }
}
