package io.gattway.device;

import static java.time.Duration.ofSeconds;

import io.gattway.events.Payload;
import io.gattway.events.Payload.Pairing.State;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Passkey;
import io.gattway.gatt.PromptKind;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import io.gattway.radio.Prompt;
import java.time.Duration;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;

/** Decides each pairing prompt: answers it, refuses it, or keeps it open for a person. A device has one at most. */
final class PromptDesk {

    private static final Logger log = LoggerFactory.getLogger(PromptDesk.class);

    /** BlueZ stops waiting then, too. */
    private static final Duration LIFETIME = ofSeconds(60);

    private record Open(PairingRequest request, Prompt prompt) {}

    private final Context context;
    private final AdapterPool adapters;
    private final Map<String, Open> open = new LinkedHashMap<>();

    PromptDesk(Context context, AdapterPool adapters) {
        this.context = context;
        this.adapters = adapters;
    }

    List<PairingRequest> requests() {
        return open.values().stream().map(Open::request).toList();
    }

    void asked(Device device, Prompt prompt) {
        PairingSettings settings = context.settings().pairing();
        Tenant.Stance stance = adapters.tenant().stanceOnPairing(device.address());
        // Some devices start pairing as they connect, while our own call still waits for the link.
        Optional<PairOperation> pairing = device.queue().pairing();
        if (pairing.isPresent()) {
            pairing.get().prompted(prompt);
            answerOrOpen(device, prompt, pairing.get().passkey());
        } else if (settings.onDemand() && device.connection().isWanted()) {
            answerOrOpen(device, prompt, null);
        } else if (stance == Tenant.Stance.ACCEPT) {
            answerOrOpen(device, prompt, prompt.shown());
        } else if (stance == Tenant.Stance.ASK || settings.promptUnsolicited()) {
            open(device, prompt);
        } else {
            log.debug("Refused to pair with {}, as nobody here asked for it", device.address());
            prompt.refuse();
            context.events().publish(Payload.Pairing.of(device.address(), State.REFUSED));
        }
    }

    void answer(String id, boolean accept, @Nullable Passkey passkey) {
        Open found = open.get(id);
        if (found == null) {
            throw ErrorCode.NOT_FOUND.because(
                    "There is no open pairing request %s. It may have expired.".formatted(Text.quote(id)));
        }
        if (!accept) {
            found.prompt().refuse();
        } else if (found.prompt().kind() == PromptKind.ENTER_PASSKEY && passkey == null) {
            throw GattException.invalid("passkey is missing: this request asks for the one that the device shows.");
        } else {
            accept(found.prompt(), passkey);
        }
    }

    private void answerOrOpen(Device device, Prompt prompt, @Nullable Passkey passkey) {
        if (prompt.kind() == PromptKind.CONSENT || (passkey != null && prompt.kind() != PromptKind.DISPLAY_PASSKEY)) {
            accept(prompt, passkey);
        } else {
            open(device, prompt);
        }
    }

    private static void accept(Prompt prompt, @Nullable Passkey passkey) {
        if (prompt.kind() == PromptKind.CONFIRM_PASSKEY && passkey != null && !passkey.equals(prompt.shown())) {
            prompt.refuse();
        } else {
            prompt.accept(prompt.kind() == PromptKind.ENTER_PASSKEY ? passkey : null);
        }
    }

    private void open(Device device, Prompt prompt) {
        Loop loop = context.loop();
        // Random, so that an answer meant for a request from before a restart cannot hit a new one.
        String id = HexFormat.of().toHexDigits(loop.random().nextLong());
        Passkey shown = prompt.shown();
        var request = new PairingRequest(
                id, device.address(), prompt.kind(), shown == null ? null : shown.digits(), loop.now());
        open.put(id, new Open(request, prompt));
        Disposable expiry = loop.after(LIFETIME, prompt::refuse);
        prompt.whenOver()
                .doOnTerminate(() -> {
                    open.remove(id);
                    expiry.dispose();
                })
                .subscribe();
        context.events()
                .publish(new Payload.Pairing(
                        device.address(), State.PROMPT, id, request.kind(), request.passkey(), null));
    }
}
