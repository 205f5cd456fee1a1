package io.gattway.radio.bluez.agent;

import io.gattway.gatt.Passkey;
import io.gattway.gatt.PromptKind;
import io.gattway.radio.Prompt;
import io.gattway.radio.bluez.connection.PeerConnection;
import io.gattway.radio.bluez.dbus.Bus;
import io.gattway.radio.bluez.dbus.BusProperties;
import io.gattway.radio.bluez.objects.BluezPeer;
import io.gattway.radio.bluez.objects.ObjectMirror;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.freedesktop.dbus.messages.MethodCall;
import org.freedesktop.dbus.types.UInt32;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/** Turns BlueZ's pairing questions into prompts. */
public final class PairingAgent {

    private static final String REJECTED = "org.bluez.Error.Rejected";

    private final Bus bus;
    private final ObjectMirror objects;
    private final AgentRegistration registration;
    /** BlueZ puts one question to an agent at a time, and its Cancel names no device. */
    private @Nullable Prompt latest;

    public PairingAgent(Bus bus, ObjectMirror objects, AgentRegistration registration) {
        this.bus = bus;
        this.objects = objects;
        this.registration = registration;
    }

    /** Takes a call that is known to come from bluetoothd. */
    public void called(MethodCall call) {
        switch (call.getName()) {
            case "RequestAuthorization" -> ask(call, PromptKind.CONSENT);
            case "RequestConfirmation" -> ask(call, PromptKind.CONFIRM_PASSKEY);
            case "RequestPasskey" -> ask(call, PromptKind.ENTER_PASSKEY);
            case "DisplayPasskey" -> ask(call, PromptKind.DISPLAY_PASSKEY);
            case "AuthorizeService" -> authorize(call);
            case "Cancel", "Release" -> {
                Optional.ofNullable(latest).ifPresent(Prompt::withdraw);
                bus.answer(call, "");
            }
            // PIN codes belong to Bluetooth Classic.
            default -> leaveToOthers(call, "Not supported");
        }
    }

    /** A paired headset asks this each time that it returns. */
    private void authorize(MethodCall call) {
        if (deviceIn(call).filter(BluezPeer::isPaired).isPresent()) {
            bus.answer(call, "");
        } else {
            leaveToOthers(call, "Not paired");
        }
    }

    private void leaveToOthers(MethodCall call, String why) {
        bus.refuse(call, REJECTED, why);
        registration.giveWay();
    }

    private Optional<BluezPeer> deviceIn(MethodCall call) {
        return Bus.argumentsOf(call).stream().findFirst().flatMap(path -> objects.owning(BusProperties.textOf(path)));
    }

    private void ask(MethodCall call, PromptKind kind) {
        BluezPeer peer = deviceIn(call).orElse(null);
        if (peer == null) {
            leaveToOthers(call, "Unknown device");
            return;
        }
        List<Object> arguments = Bus.argumentsOf(call);
        Passkey shown = arguments.size() > 1 ? new Passkey(((Number) arguments.get(1)).intValue()) : null;
        Prompt prompt;
        if (kind == PromptKind.DISPLAY_PASSKEY) {
            bus.answer(call, "");
            // CancelPairing would unpair the device if it came a moment too late.
            prompt = new Prompt(kind, shown, entered -> {}, () -> refused(peer, peer.connection()::stopPairing));
        } else {
            prompt = new Prompt(
                    kind,
                    shown,
                    entered -> accept(call, entered),
                    () -> refused(peer, () -> bus.refuse(call, REJECTED, "Refused")));
        }
        // To register afresh would cancel the question.
        Disposable claim = registration.claim();
        prompt.whenOver().doOnTerminate(claim::dispose).subscribe();
        latest = prompt;
        peer.prompted(prompt);
    }

    private void accept(MethodCall call, @Nullable Passkey entered) {
        if (entered == null) {
            bus.answer(call, "");
        } else {
            bus.answer(call, "u", new UInt32(entered.number()));
        }
    }

    private void refused(BluezPeer peer, Runnable refusal) {
        // Where both ends are on this machine, the question may have been put to either first.
        List<PeerConnection> ends = Stream.concat(Stream.of(peer), objects.otherEndOf(peer).stream())
                .map(BluezPeer::connection)
                .toList();
        boolean isOurs = ends.stream().anyMatch(PeerConnection::isInUse);
        ends.forEach(PeerConnection::pairingRefused);
        refusal.run();
        if (!isOurs) {
            registration.giveWay();
        }
    }
}
