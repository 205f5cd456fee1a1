package io.gattway.web;

import io.gattway.access.Action;
import io.gattway.device.Pairing;
import io.gattway.device.PairingRequest;
import io.gattway.gatt.Passkey;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** The routes for bonds and pairing prompts. */
record PairingRoutes(Pairing pairing) {

    List<Route> routes() {
        return List.of(
                Route.put(DeviceRoutes.DEVICE + "/pairing", Action.PAIRING, Steps.CALL, this::pair),
                Route.delete(
                        DeviceRoutes.DEVICE + "/pairing",
                        Action.PAIRING,
                        Set.of(),
                        request -> pairing.unpair(request.device()).then(Responses.noContent())),
                Route.get(
                        "/pairing-requests",
                        Action.SEE_PAIRING,
                        Set.of(),
                        request -> Responses.json(visibleTo(request))),
                Route.put("/pairing-requests/{id}", Action.PAIRING, Set.of(), this::answer));
    }

    private Mono<Response> pair(ApiRequest request) {
        return request.withJson(
                Set.of("passkey"),
                body -> pairing.pair(request.device(), passkey(body), request.options())
                        .flatMap(Responses::json));
    }

    private Mono<Response> answer(ApiRequest request) {
        String id = request.variable("id");
        pairing.requests().stream()
                .filter(open -> open.id().equals(id))
                .forEach(open -> request.permit().device(open.device().toString()));
        return request.withJson(
                Set.of("accept", "passkey"),
                body -> pairing.answer(
                                id, body.flag("accept").orElseThrow(() -> Arguments.missing("accept")), passkey(body))
                        .then(Responses.noContent()));
    }

    private List<PairingRequest> visibleTo(ApiRequest request) {
        return pairing.requests().stream()
                .filter(open -> request.permit().mayUse(open.device()))
                .toList();
    }

    private static @Nullable Passkey passkey(Arguments body) {
        return body.scalar("passkey", Passkey::parse).orElse(null);
    }
}
