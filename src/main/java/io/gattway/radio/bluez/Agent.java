package io.gattway.radio.bluez;

import io.gattway.gatt.Passkey;
import io.gattway.gatt.PromptKind;
import io.gattway.loop.Leases;
import io.gattway.radio.Prompt;
import java.util.List;
import java.util.Optional;
import org.freedesktop.dbus.DBusPath;
import org.freedesktop.dbus.messages.MethodCall;
import org.freedesktop.dbus.types.UInt32;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;

/**
 * Turns BlueZ's pairing questions into prompts.
 *
 * <p>It asks to be the default agent. A request for an encrypted attribute makes BlueZ pair by
 * itself and consult that agent, and another program's might say yes to anything.
 */
final class Agent {

    private static final Logger log = LoggerFactory.getLogger(Agent.class);

    private static final DBusPath PATH = new DBusPath("/io/gattway/agent");
    private static final String REJECTED = "org.bluez.Error.Rejected";

    private final Daemon daemon;
    private final Bus bus;
    private final AgentSettings settings;
    private final Leases standingBack;
    private boolean isDefault;
    /** BlueZ puts one question to an agent at a time, and its Cancel names no device. */
    private @Nullable Prompt latest;

    Agent(Daemon daemon, Bus bus, AgentSettings settings) {
        this.daemon = daemon;
        this.bus = bus;
        this.settings = settings;
        this.standingBack = new Leases(daemon.loop(), this::registerAfresh);
    }

    void register() {
        manage("RegisterAgent", "os", PATH, settings.capability().bluezName);
        isDefault = settings.claimDefault() && !standingBack.any();
        if (isDefault) {
            manage("RequestDefaultAgent", "o", PATH);
        }
    }

    /** Lets another program's agent be the default meanwhile. A device on this very machine needs one of its own. */
    Disposable standBack() {
        Disposable lease = standingBack.take();
        // At once, as Pair may be the very next call.
        registerAfresh();
        return lease;
    }

    // BlueZ has no call for giving up the default but this.
    private void registerAfresh() {
        if (settings.claimDefault() && isDefault == standingBack.any()) {
            manage("UnregisterAgent", "o", PATH);
            register();
        }
    }

    private void manage(String member, String signature, Object... arguments) {
        daemon.call(BusCall.of("/org/bluez", Names.AGENT_MANAGER, member).with(signature, arguments))
                .doOnError(
                        BusError.class,
                        error -> log.warn(
                                "Pairing may not work: {} failed with {}", member, BluezErrors.describe(error)))
                .onErrorComplete(BusError.class)
                .subscribe();
    }

    /** Takes a call that is known to come from bluetoothd. */
    void called(MethodCall call) {
        switch (call.getName()) {
            case "RequestAuthorization" -> ask(call, PromptKind.CONSENT);
            case "RequestConfirmation" -> ask(call, PromptKind.CONFIRM_PASSKEY);
            case "RequestPasskey" -> ask(call, PromptKind.ENTER_PASSKEY);
            case "DisplayPasskey" -> ask(call, PromptKind.DISPLAY_PASSKEY);
            case "Cancel", "Release" -> {
                Optional.ofNullable(latest).ifPresent(Prompt::withdraw);
                bus.answer(call, "");
            }
            // PIN codes and service authorisation belong to Bluetooth Classic.
            default -> bus.refuse(call, REJECTED, "Not supported");
        }
    }

    private void ask(MethodCall call, PromptKind kind) {
        List<Object> arguments = Bus.argumentsOf(call);
        Optional<BluezPeer> found = daemon.objects().owning(BusProperties.textOf(arguments.get(0)));
        if (found.isEmpty()) {
            bus.refuse(call, REJECTED, "Unknown device");
            return;
        }
        BluezPeer peer = found.get();
        Passkey shown = arguments.size() > 1 ? new Passkey(((Number) arguments.get(1)).intValue()) : null;
        if (kind == PromptKind.DISPLAY_PASSKEY) {
            bus.answer(call, "");
        }
        latest = kind == PromptKind.DISPLAY_PASSKEY
                // CancelPairing would unpair the device if it came a moment too late.
                ? new Prompt(kind, shown, entered -> {}, () -> refused(peer, peer::disconnect))
                : new Prompt(
                        kind,
                        shown,
                        entered -> accept(call, entered),
                        () -> refused(peer, () -> bus.refuse(call, REJECTED, "Refused")));
        peer.prompted(latest);
    }

    private void accept(MethodCall call, @Nullable Passkey entered) {
        if (entered == null) {
            bus.answer(call, "");
        } else {
            bus.answer(call, "u", new UInt32(entered.number()));
        }
    }

    private void refused(BluezPeer peer, Runnable refusal) {
        peer.prompting().refused();
        // Where both ends are on this machine, the question may have been put to either first.
        daemon.objects().otherEndOf(peer).map(BluezPeer::prompting).ifPresent(Prompting::refused);
        refusal.run();
    }
}
