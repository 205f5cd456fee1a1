package io.gattway.web;

import io.gattway.access.Caller;
import io.gattway.access.Permit;
import io.gattway.access.Tickets;
import io.gattway.device.Devices;
import io.gattway.device.Gateway;
import io.gattway.events.StreamSettings;
import io.gattway.gatt.ErrorCode;
import io.gattway.memory.Claim;
import io.gattway.memory.Pool;
import io.gattway.peripheral.Peripherals;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import reactor.core.publisher.Mono;

/** Every route under {@code /api/v1}. */
public final class Api {

    /** What a call or an open stream takes, apart from its headers, its body and a large result. */
    private static final int CALL_BYTES = 6 * 1024;

    private final List<Route> routes;
    private final Devices devices;
    private final Bodies bodies;
    private final BulkWork bulk;

    Api(
            Gateway gateway,
            Peripherals peripherals,
            Tickets tickets,
            HttpSettings http,
            StreamSettings streams,
            BulkWork bulk) {
        this.devices = gateway.devices();
        this.bodies = new Bodies(http);
        this.bulk = bulk;
        var steps = new Steps(gateway.devices(), http, streams);
        var batches = new Batches(gateway.attributes(), devices, steps, bulk);
        var subscriptions = new Subscriptions(gateway.streams());
        var transport = new StreamTransport(http, bodies, streams.heartbeat());
        BiFunction<Permit, Pool.Account, RpcSession> sessions = (permit, account) -> new RpcSession(
                memory -> new RpcMethods(
                        gateway, steps, batches, subscriptions, new HostedRpc(peripherals, permit), permit, memory),
                account,
                bodies,
                bulk,
                http);
        this.routes = Stream.of(
                        new AttributeRoutes(gateway.attributes(), steps, batches).routes(),
                        new StreamRoutes(subscriptions, transport, sessions, new Semaphore(http.maxSockets())).routes(),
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
    Mono<Response> dispatch(HttpCall call, RouteTree.Match match, Caller caller, Claim memory) {
        HttpMethod method = call.request().getMethod();
        for (Route route : match.routes()) {
            if (route.method().equals(method)) {
                var permit = new Permit(caller, call::clientAddress, devices);
                return permit.attempt(
                        route.action(),
                        () -> method + " " + call.request().getPath().value(),
                        () -> {
                            memory.add(CALL_BYTES + caller.weight());
                            return route.handler()
                                    .apply(new ApiRequest(
                                            call, match.variables(), route, permit, memory, bodies, bulk));
                        });
            }
        }
        String allowed =
                match.routes().stream().map(route -> route.method().name()).collect(Collectors.joining(", "));
        call.response().getHeaders().set(HttpHeaders.ALLOW, allowed);
        return Mono.error(ErrorCode.METHOD_NOT_ALLOWED.because("This route takes " + allowed + "."));
    }
}
