package io.gattway.web;

import io.gattway.device.Pairing;
import io.gattway.gatt.Passkey;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

/** The routes for bonds and pairing prompts. */
record PairingRoutes(Pairing pairing) {

    List<Route> routes() {
        return List.of(
                Route.put(DeviceRoutes.DEVICE + "/pairing", Steps.CALL, this::pair),
                Route.delete(
                        DeviceRoutes.DEVICE + "/pairing",
                        Set.of(),
                        request -> pairing.unpair(request.device()).then(Responses.noContent())),
                Route.get("/pairing-requests", Set.of(), request -> Responses.json(pairing.requests())),
                Route.put("/pairing-requests/{id}", Set.of(), this::answer));
    }

    private Mono<ServerResponse> pair(ApiRequest request) {
        return request.withJson(
                Set.of("passkey"),
                body -> pairing.pair(request.device(), passkey(body), request.options())
                        .flatMap(Responses::json));
    }

    private Mono<ServerResponse> answer(ApiRequest request) {
        return request.withJson(
                Set.of("accept", "passkey"),
                body -> pairing.answer(
                                request.variable("id"),
                                body.flag("accept").orElseThrow(() -> Arguments.missing("accept")),
                                passkey(body))
                        .then(Responses.noContent()));
    }

    private static @Nullable Passkey passkey(Arguments body) {
        return body.scalar("passkey", Passkey::parse).orElse(null);
    }
}
