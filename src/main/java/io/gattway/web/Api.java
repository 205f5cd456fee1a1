package io.gattway.web;

import io.gattway.access.Caller;
import io.gattway.access.Permit;
import io.gattway.access.Tickets;
import io.gattway.device.Devices;
import io.gattway.device.Gateway;
import io.gattway.events.StreamSettings;
import io.gattway.gatt.ErrorCode;
import io.gattway.peripheral.Peripherals;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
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

    /** Runs the route of the call's method, under its rule. */
    Mono<Response> dispatch(HttpCall call, RouteTree.Match match, Caller caller) {
        HttpMethod method = call.request().getMethod();
        for (Route route : match.routes()) {
            if (route.method().equals(method)) {
                var permit = new Permit(caller, call::clientAddress, devices);
                return permit.attempt(
                        route.action(),
                        () -> method + " " + call.request().getPath().value(),
                        () -> route.handler().apply(new ApiRequest(call, match.variables(), route, permit, bodies)));
            }
        }
        String allowed =
                match.routes().stream().map(route -> route.method().name()).collect(Collectors.joining(", "));
        call.response().getHeaders().set(HttpHeaders.ALLOW, allowed);
        return Mono.error(ErrorCode.METHOD_NOT_ALLOWED.because("This route takes " + allowed + "."));
    }
}
