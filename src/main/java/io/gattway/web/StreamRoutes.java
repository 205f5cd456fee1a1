package io.gattway.web;

import io.gattway.access.Action;
import io.gattway.access.Permit;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.memory.Pool;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The routes that stay open. */
record StreamRoutes(
        Subscriptions subscriptions,
        StreamTransport transport,
        BiFunction<Permit, Pool.Account, RpcSession> rpcSessions,
        Semaphore freeSockets) {

    private static final Set<String> TICKET = Set.of("ticket");

    List<Route> routes() {
        List<Route> routes = new ArrayList<>();
        for (String characteristic : AttributeRoutes.CHARACTERISTIC) {
            routes.add(Route.get(
                    characteristic + "/notifications",
                    Action.READ,
                    Arguments.union(TICKET, Subscriptions.NOTIFICATIONS),
                    request -> transport.serve(
                            request,
                            subscriptions.notifications(
                                    request.permit(), request.device(), request.attribute(), request.arguments()))));
        }
        routes.add(Route.get(
                "/advertisements",
                Action.READ,
                Arguments.union(TICKET, Subscriptions.ADVERTISEMENTS),
                request ->
                        transport.serve(request, subscriptions.advertisements(request.permit(), request.arguments()))));
        routes.add(Route.get(
                "/events",
                Action.READ,
                Arguments.union(TICKET, Subscriptions.EVENTS),
                request -> transport.serve(request, subscriptions.events(request.permit(), request.arguments()))));
        routes.add(Route.get("/ws", Action.READ, TICKET, this::rpc));
        return routes;
    }

    private Mono<Response> rpc(ApiRequest request) {
        if (!StreamTransport.isUpgrade(request)) {
            throw GattException.invalid(
                    "This route speaks JSON-RPC 2.0 over a WebSocket. Connect with a WebSocket client.");
        }
        if (freeSockets.availablePermits() == 0) {
            throw ErrorCode.LIMIT_REACHED.because(
                    "Too many JSON-RPC sockets are open. Close some, or raise gattway.http.max-sockets.");
        }
        Permit permit = request.permit();
        Pool.Account account = request.memory().account();
        // It is counted only once the handshake has succeeded. One that loses the race for the last place is closed.
        return transport.webSocket(
                account,
                messages -> Flux.using(
                        freeSockets::tryAcquire,
                        admitted -> admitted
                                ? permit.whileValid(rpcSessions
                                                .apply(permit, account)
                                                .answer(messages))
                                        .takeUntilOther(subscriptions.streams().whenClosed())
                                : Flux.empty(),
                        admitted -> freeSockets.release(admitted ? 1 : 0)));
    }
}
