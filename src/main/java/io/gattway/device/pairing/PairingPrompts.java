package io.gattway.device.pairing;

import static java.time.Duration.ofSeconds;

import io.gattway.device.PairingRequest;
import io.gattway.device.PairingSettings;
import io.gattway.device.Tenant;
import io.gattway.events.EventHub;
import io.gattway.events.Payload;
import io.gattway.events.Payload.Pairing.State;
import io.gattway.gatt.DeviceAddress;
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
public final class PairingPrompts {

    private static final Logger log = LoggerFactory.getLogger(PairingPrompts.class);

    /** BlueZ stops waiting then, too. */
    private static final Duration LIFETIME = ofSeconds(60);

    private record Open(PairingRequest request, Prompt prompt) {}

    private final Loop loop;
    private final EventHub events;
    private final PairingSettings settings;
    private final Map<String, Open> open = new LinkedHashMap<>();

    public PairingPrompts(Loop loop, EventHub events, PairingSettings settings) {
        this.loop = loop;
        this.events = events;
        this.settings = settings;
    }

    public List<PairingRequest> requests() {
        return open.values().stream().map(Open::request).toList();
    }

    /**
     * Decides one prompt.
     *
     * @param pairing our own pairing with the device, if one runs or waits: some devices start to pair as they connect
     * @param isWanted whether anyone here wants a link to it
     * @param stance that of the peripherals which it is a central of
     */
    public void asked(
            DeviceAddress device,
            Prompt prompt,
            Optional<PairOperation> pairing,
            boolean isWanted,
            Tenant.Stance stance) {
        if (pairing.isPresent()) {
            pairing.get().prompted(prompt);
            answerOrOpen(device, prompt, pairing.get().passkey());
        } else if (settings.onDemand() && isWanted) {
            answerOrOpen(device, prompt, null);
        } else if (stance == Tenant.Stance.ACCEPT) {
            answerOrOpen(device, prompt, prompt.shown());
        } else if (stance == Tenant.Stance.ASK || settings.promptUnsolicited()) {
            open(device, prompt);
        } else {
            log.debug("Refused to pair with {}, as nobody here asked for it", device);
            prompt.refuse();
            events.publish(Payload.Pairing.of(device, State.REFUSED));
        }
    }

    public void answer(String id, boolean accept, @Nullable Passkey passkey) {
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

    private void answerOrOpen(DeviceAddress device, Prompt prompt, @Nullable Passkey passkey) {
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

    private void open(DeviceAddress device, Prompt prompt) {

        // Random, so that an answer meant for a request from before a restart cannot hit a new one.
        String id = HexFormat.of().toHexDigits(loop.random().nextLong());
        Passkey shown = prompt.shown();
        var request = new PairingRequest(id, device, prompt.kind(), shown == null ? null : shown.digits(), loop.now());
        open.put(id, new Open(request, prompt));
        Disposable expiry = loop.after(LIFETIME, prompt::refuse);
        prompt.whenOver()
                .doOnTerminate(() -> {
                    open.remove(id);
                    expiry.dispose();
                })
                .subscribe();
        events.publish(new Payload.Pairing(device, State.PROMPT, id, request.kind(), request.passkey(), null));
    }
}
