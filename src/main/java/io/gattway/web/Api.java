package io.gattway.web;

import io.gattway.access.Caller;
import io.gattway.access.Permit;
import io.gattway.calls.Call;
import io.gattway.device.Devices;
import io.gattway.gatt.ErrorCode;
import io.gattway.memory.Claim;
import io.gattway.web.request.Bodies;
import io.gattway.web.request.BulkWork;
import io.gattway.web.rpc.RpcMethods;
import io.gattway.web.rpc.RpcSession;
import io.gattway.web.stream.StreamTransport;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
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

    Api(
            List<Call> calls,
            Devices devices,
            Mono<Void> gatewayStopped,
            HttpSettings http,
            Duration heartbeat,
            BulkWork bulk) {
        var bodies = new Bodies(http);
        var transport = new StreamTransport(http, bodies, heartbeat);
        var rest = new RestRoutes(bodies, bulk, transport);
        var methods = new RpcMethods(carriedBy(Call.Transport.JSON_RPC, calls).toList());
        var socket = new SocketRoute(
                transport,
                (permit, account) -> new RpcSession(methods, permit, account, bodies, bulk, http),
                new Semaphore(http.maxSockets()),
                gatewayStopped);
        this.devices = devices;
        this.routes = Stream.concat(carriedBy(Call.Transport.REST, calls).flatMap(rest::of), Stream.of(socket.route()))
                .toList();
    }

    private static Stream<Call> carriedBy(Call.Transport transport, List<Call> calls) {
        return calls.stream().filter(call -> call.transports().contains(transport));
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
                                    .apply(new ApiRequest(call, match.variables(), route, permit, memory));
                        });
            }
        }
        String allowed =
                match.routes().stream().map(route -> route.method().name()).collect(Collectors.joining(", "));
        call.response().getHeaders().set(HttpHeaders.ALLOW, allowed);
        return Mono.error(ErrorCode.METHOD_NOT_ALLOWED.because("This route takes " + allowed + "."));
    }
}
