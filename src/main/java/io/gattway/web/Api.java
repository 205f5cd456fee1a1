package io.gattway.web;

import io.gattway.access.Caller;
import io.gattway.access.Permit;
import io.gattway.calls.Call;
import io.gattway.device.Devices;
import io.gattway.gatt.ErrorCode;
import io.gattway.memory.Claim;
import io.gattway.spool.Spool;
import io.gattway.web.request.Bodies;
import io.gattway.web.request.BulkWork;
import io.gattway.web.response.Responses;
import io.gattway.web.rpc.RpcEndpoint;
import io.gattway.web.rpc.RpcMethods;
import io.gattway.web.rpc.RpcSession;
import io.gattway.web.stream.StreamTransport;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import reactor.core.publisher.Mono;

/** Every route under {@code /api/v1}. */
public final class Api {

    /** What a call or an open stream takes, apart from its headers, its body and a large result. */
    private static final int CALL_BYTES = 6 * 1024;

    private final List<Call> restCalls;
    private final List<Route> routes;
    private final RouteTree tree;
    private final Devices devices;
    private final RpcEndpoint rpc;

    Api(
            List<Call> calls,
            Devices devices,
            Mono<Void> gatewayStopped,
            HttpSettings http,
            Duration heartbeat,
            BulkWork bulk,
            Spool spool) {
        var bodies = new Bodies(http);
        var transport = new StreamTransport(http, bodies, heartbeat);

        this.rpc = new RpcEndpoint(
                new RpcMethods(carriedBy(Call.Transport.JSON_RPC, calls).toList()), bodies, bulk, http);
        var socket = new SocketRoute(
                transport,
                (permit, account) -> new RpcSession(rpc, permit, account),
                new Semaphore(http.maxSockets()),
                gatewayStopped);
        var rest = new RestRoutes(bodies, spool, bulk, transport, socket);
        this.devices = devices;
        this.restCalls = carriedBy(Call.Transport.REST, calls).toList();
        this.routes = restCalls.stream().flatMap(rest::of).toList();
        this.tree = RouteTree.of(routes);
    }

    private static Stream<Call> carriedBy(Call.Transport transport, List<Call> calls) {
        return calls.stream().filter(call -> call.transports().contains(transport));
    }

    public List<Route> routes() {
        return routes;
    }

    RpcEndpoint rpc() {
        return rpc;
    }

    List<Call> restCalls() {
        return restCalls;
    }

    RouteTree tree() {
        return tree;
    }

    /** Runs the route of the call's method, under its rule. */
    Mono<Response> dispatch(HttpCall call, RouteTree.Match match, Caller caller, Claim memory) {
        HttpMethod method = call.request().getMethod();
        Route route = match.routeOf(method).orElse(null);
        if (route == null) {
            call.response().getHeaders().set(HttpHeaders.ALLOW, match.methods());
            return method.equals(HttpMethod.OPTIONS)
                    ? Mono.just(Responses.noContent())
                    : Mono.error(ErrorCode.METHOD_NOT_ALLOWED.because("This route takes " + match.methods() + "."));
        }
        var permit = new Permit(caller, call::clientAddress, devices);
        return permit.attempt(
                route.action(), () -> method + " " + call.request().getPath().value(), () -> {
                    memory.add(CALL_BYTES + caller.weight());
                    return route.handler()
                            .apply(new ApiRequest(call, match.variablesOf(call.request()), route, permit, memory));
                });
    }
}
