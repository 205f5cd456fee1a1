package io.gattway.web;

import io.gattway.gatt.GattException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

/** The routes that stay open. */
record StreamRoutes(Subscriptions subscriptions, StreamTransport transport, Supplier<RpcSession> rpcSessions) {

    List<Route> routes() {
        List<Route> routes = new ArrayList<>();
        for (String characteristic : AttributeRoutes.CHARACTERISTIC) {
            routes.add(Route.get(
                    characteristic + "/notifications",
                    Subscriptions.NOTIFICATIONS,
                    request -> transport.serve(
                            request,
                            subscriptions.notifications(request.device(), request.attribute(), request.arguments()))));
        }
        routes.add(Route.get(
                "/advertisements",
                Subscriptions.ADVERTISEMENTS,
                request -> transport.serve(request, subscriptions.advertisements(request.arguments()))));
        routes.add(Route.get(
                "/events",
                Subscriptions.EVENTS,
                request -> transport.serve(request, subscriptions.events(request.arguments()))));
        routes.add(Route.get("/ws", Set.of(), this::rpc));
        return routes;
    }

    private Mono<ServerResponse> rpc(ApiRequest request) {
        if (!StreamTransport.isUpgrade(request)) {
            throw GattException.invalid(
                    "This route speaks JSON-RPC 2.0 over a WebSocket. Connect with a WebSocket client.");
        }
        return transport.webSocket(messages -> rpcSessions
                .get()
                .answer(messages)
                .takeUntilOther(subscriptions.streams().whenClosed()));
    }
}
