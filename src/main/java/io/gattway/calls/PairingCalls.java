package io.gattway.calls;

import io.gattway.access.Action;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.calls.Documentation.Form;
import io.gattway.calls.Documentation.Tag;
import io.gattway.device.DeviceView;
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
                        .options(Options.CALL)
                        .json(RequestBodies.Pair.class)
                        .describe(
                                Tag.PAIRING,
                                "Pair",
                                "It waits while a prompt is open at /pairing-requests. Harmless if the device is paired.")
                        .gives(Form.JSON, DeviceView.class, "The device.")
                        .runs(call -> pairing.pair(call.device(), passkey(call), call.options())
                                .map(call::shown)),
                Call.named("unpair", Action.PAIRING)
                        .at(Verb.DELETE, Resource.DEVICE, "/pairing")
                        .only(Transport.REST)
                        .describe(
                                Tag.PAIRING,
                                "Unpair",
                                "Erases the bond, which ends the link. Harmless if there is none.")
                        .givesNothing()
                        .runs(call -> pairing.unpair(call.device())),
                Call.named("listPairingRequests", Action.SEE_PAIRING)
                        .at(Verb.GET, Resource.GATEWAY, "/pairing-requests")
                        .only(Transport.REST)
                        .describe(Tag.PAIRING, "List the open prompts", "Each also comes as a `pairing` event.")
                        .gives(Form.JSON_ARRAY, PairingRequest.class, "The prompts.")
                        .runs(this::list),
                Call.named("answerPairingRequest", Action.PAIRING)
                        .at(Verb.PUT, Resource.PAIRING_REQUEST, "")
                        .only(Transport.REST)
                        .json(RequestBodies.PromptAnswer.class)
                        .describe(Tag.PAIRING, "Answer a prompt", "Accepting `enter-passkey` needs the passkey.")
                        .givesNothing()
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
