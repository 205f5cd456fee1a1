package io.gattway.calls;

import io.gattway.access.Action;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.device.Pairing;
import io.gattway.device.PairingRequest;
import io.gattway.gatt.Passkey;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** The calls on bonds and pairing prompts. */
record PairingCalls(Pairing pairing) {

    List<Call> calls() {
        return List.of(
                Call.named("pair", Action.PAIRING)
                        .at(Verb.PUT, Resource.DEVICE, "/pairing")
                        .only(Transport.REST)
                        .options(Steps.CALL)
                        .json("passkey")
                        .runs(call -> pairing.pair(call.device(), passkey(call), call.options())),
                Call.named("unpair", Action.PAIRING)
                        .at(Verb.DELETE, Resource.DEVICE, "/pairing")
                        .only(Transport.REST)
                        .runs(call -> pairing.unpair(call.device())),
                Call.named("listPairingRequests", Action.SEE_PAIRING)
                        .at(Verb.GET, Resource.GATEWAY, "/pairing-requests")
                        .only(Transport.REST)
                        .runs(this::list),
                Call.named("answerPairingRequest", Action.PAIRING)
                        .at(Verb.PUT, Resource.PAIRING_REQUEST, "")
                        .only(Transport.REST)
                        .json("accept", "passkey")
                        .runs(this::answer));
    }

    private Mono<List<PairingRequest>> list(Invocation call) {
        return Mono.just(pairing.requests().stream()
                .filter(open -> call.permit().mayUse(open.device()))
                .toList());
    }

    private Mono<Void> answer(Invocation call) {
        pairing.requests().stream()
                .filter(open -> open.id().equals(call.name()))
                .forEach(open -> call.permit().device(open.device().toString()));
        return pairing.answer(call.name(), call.arguments().requireFlag("accept"), passkey(call));
    }

    private static @Nullable Passkey passkey(Invocation call) {
        return call.arguments().scalar("passkey", Passkey::parse).orElse(null);
    }
}
