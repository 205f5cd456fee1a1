package io.gattway.radio.bluez.connection;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.radio.Link;
import io.gattway.radio.LinkFailures;
import io.gattway.radio.LinkLoss;
import io.gattway.radio.Prompt;
import io.gattway.radio.bluez.client.BluezClient;
import io.gattway.radio.bluez.client.BluezErrors;
import io.gattway.radio.bluez.dbus.BusCall;
import io.gattway.radio.bluez.dbus.BusError;
import io.gattway.radio.bluez.dbus.BusNames;
import io.gattway.radio.bluez.dbus.BusProperties;
import io.gattway.radio.bluez.link.BluezLink;
import io.gattway.radio.bluez.link.LinkFactory;
import io.gattway.radio.bluez.link.PairingBlock;
import io.gattway.radio.bluez.link.PairingTracker;
import io.gattway.radio.bluez.link.PeerAttributes;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.freedesktop.dbus.DBusPath;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.publisher.Sinks;

/** Connects, pairs, disconnects and removes one of BlueZ's devices, and tells our links from those of others. */
public final class PeerConnection implements BluezLink.Owner {

    /** BlueZ gives up after 40 s. The device manager cancels sooner than this. */
    private static final Duration CONNECT_TIMEOUT = ofMinutes(2);
    /** A prompt expires after 60 s. */
    private static final Duration PAIR_TIMEOUT = ofSeconds(90);
    /** BlueZ waits 2 s before it closes a link, and Linux up to 20 s more while it connects to another device. */
    private static final Duration DISCONNECT_TIMEOUT = ofSeconds(25);
    /** How far a signal may be from the reply that it belongs to. */
    private static final Duration SIGNAL_WAIT = ofSeconds(5);

    /** A Connect that is cancelled or has timed out counts as failed a moment later, and would take a new one along. */
    private static final Duration WINDING_UP = ofMillis(300);

    /** What a connection needs of BlueZ's object for its device. */
    public interface Device extends BluezLink.Device {

        boolean isConnected();

        boolean hasGattLink();

        PeerAttributes attributes();

        /** Takes properties that were asked for as if they had been signalled. */
        void apply(BusProperties properties);

        /** Publishes the device's state, if that has changed. */
        void announce();
    }

    private final Loop loop;
    private final BluezClient bluez;
    private final LinkFactory links;
    private final ConnectCancels cancels;
    private final Predicate<String> isPowered;
    private final Device peer;
    private final BooleanSupplier isListed;
    private final PairingTracker pairing;
    private final Alarm windingUp;
    private final ConditionWaiter conditions;
    private final Sinks.Empty<Void> removal = Sinks.unsafe().empty();

    private @Nullable ConnectCall dial;
    private @Nullable BluezLink link;
    private @Nullable PairingBlock blockOnLastLink;
    private LinkLoss loss = LinkLoss.UNTOLD;
    private boolean disconnecting;
    private boolean attClosed;
    /** BlueZ still shows a link of ours that we have asked it to end. */
    private boolean ownLinkLingers;

    private boolean removed;

    PeerConnection(
            Loop loop,
            BluezClient bluez,
            LinkFactory links,
            ConnectCancels cancels,
            Predicate<String> isPowered,
            Device peer,
            BooleanSupplier isListed,
            PairingTracker pairing) {
        this.loop = loop;
        this.bluez = bluez;
        this.links = links;
        this.cancels = cancels;
        this.isPowered = isPowered;
        this.peer = peer;
        this.isListed = isListed;
        this.pairing = pairing;
        this.conditions = new ConditionWaiter(loop);
        this.windingUp = new Alarm(loop);
    }

    public Optional<BluezLink> link() {
        return Optional.ofNullable(link);
    }

    public boolean isDialling() {
        return dial != null;
    }

    /** Whether what BlueZ still shows as a link is of no more use. */
    public boolean isEnding() {
        return peer.isConnected() && (disconnecting || attClosed || ownLinkLingers);
    }

    /** Whether what happens on the link is our doing. */
    public boolean isInUse() {
        return dial != null || (link != null && (!link.wasOpen() || link.isBusy()));
    }

    public Mono<Link> connect() {
        return conditions
                .until(() -> !disconnecting, DISCONNECT_TIMEOUT)
                .then(conditions.until(() -> dial == null && !isEnding(), SIGNAL_WAIT))
                .then(conditions.until(() -> !windingUp.isSet(), SIGNAL_WAIT))
                .then(Mono.defer(this::clearLostRequest))
                .then(cancels.whenNone())
                .then(Mono.create(caller -> {
                    if (removed) {
                        caller.error(BluezErrors.forgotten(peer.peer()));
                    } else if (peer.hasGattLink()) {
                        caller.success(open(true));
                    } else {
                        dial(caller);
                    }
                }));
    }

    /**
     * BlueZ 5.82 never ends a request that was waiting for a pairing when its link went, and refuses all
     * others to that attribute. A plug-in that knows its attribute would block the next discovery too. Only
     * new objects help.
     */
    private Mono<Void> clearLostRequest() {
        boolean lost = blockOnLastLink != null && blockOnLastLink.isPossible();
        blockOnLastLink = null;
        return lost && !removed && !peer.isConnected() && !peer.isPaired() ? remove().onErrorComplete() : Mono.empty();
    }

    private void dial(MonoSink<Link> caller) {
        var attempt = new ConnectCall(loop, peer.isConnected() && !ownLinkLingers);
        dial = attempt;
        loss = LinkLoss.UNTOLD;
        pairing.dialling();
        caller.onCancel(() -> abandon(attempt));
        Mono<List<Object>> neverAnswered =
                removal.asMono().then(Mono.error(() -> new BusError("org.bluez.Error.Failed", "No link was made")));
        Mono.firstWithSignal(neverAnswered, bluez.call(method("Connect").within(CONNECT_TIMEOUT)))
                .onErrorComplete(BusError.ofKind("AlreadyConnected"))
                // Connected flickers during a failed attempt, and a retry before it drops would be told "done".
                .onErrorResume(
                        BusError.class,
                        error -> conditions
                                .until(
                                        () -> !peer.isConnected()
                                                || attempt.foundLinkOpen()
                                                || BluezErrors.isBusy(error),
                                        SIGNAL_WAIT)
                                .then(Mono.error(error)))
                .then(Mono.defer(() -> peer.isConnected() ? Mono.empty() : askIfConnected()))
                .doOnTerminate(() -> ended(attempt))
                .subscribe(
                        null,
                        error -> caller.error(error instanceof BusError known ? failure(attempt, known) : error),
                        () -> answered(attempt, caller));
    }

    private void ended(ConnectCall attempt) {
        if (attempt.equals(dial)) {
            dial = null;
        }
        if (!peer.isConnected() && (attempt.isAbandoned() || attempt.hasWaitedLong())) {
            windingUp.set(WINDING_UP, conditions::changed);
        }
        conditions.changed();
    }

    // When the ATT socket beats the kernel's event, BlueZ sets Connected and never signals it.
    private Mono<Void> askIfConnected() {
        return bluez.call(BusCall.get(peer.path(), BusNames.DEVICE, "Connected"))
                .doOnNext(reply -> reply.forEach(value -> peer.apply(BusProperties.of(Map.of("Connected", value)))))
                .onErrorComplete(BusError.class)
                .then();
    }

    private void answered(ConnectCall attempt, MonoSink<Link> caller) {
        boolean wasOpen = attempt.foundLinkOpen();
        if (!peer.isConnected()) {
            attempt.linkCameUp();
            caller.error(failure(attempt, new BusError("org.bluez.Error.Failed", "The link dropped at once")));
        } else if (!attempt.isAbandoned()) {
            caller.success(open(wasOpen));
        } else if (!wasOpen) {
            disconnect();
        }
    }

    /** Only Disconnect cancels a Connect, and it ends every link too. If there is one, the answer tells whose. */
    private void abandon(ConnectCall attempt) {
        attempt.abandon();
        if (attempt.equals(dial) && !peer.isConnected()) {
            disconnect();
        }
    }

    private GattException failure(ConnectCall attempt, BusError error) {
        String adapter = peer.peer().adapter();
        if (pairing.hasJustRefused()) {
            return LinkFailures.insistsOnPairing();
        }
        if (!isPowered.test(adapter)) {
            return BluezErrors.ofAdapter(adapter, error).asTransient();
        }
        return BluezErrors.ofConnect(peer.peer(), error, attempt.faultOf(error, loss));
    }

    private Link open(boolean wasOpen) {
        attClosed = false;
        ownLinkLingers = false;
        loss = LinkLoss.UNTOLD;
        BluezLink opened = links.create(peer, peer.attributes(), this, pairing, wasOpen);
        link = opened;
        opened.reviewTable();
        return opened;
    }

    /** Ends the link, whoever opened it, or cancels the attempt. */
    @Override
    public void disconnect() {
        if (disconnecting) {
            return;
        }
        disconnecting = true;
        ownLinkLingers = peer.isConnected() && (link == null || !link.wasOpen());
        peer.announce();
        Disposable cancel = dial == null ? Disposables.single() : cancels.begin();
        bluez.call(method("Disconnect").within(DISCONNECT_TIMEOUT))
                .doOnTerminate(cancel::dispose)
                .onErrorComplete(BusError.class)
                .then(conditions.until(() -> !peer.isConnected(), SIGNAL_WAIT))
                .doOnTerminate(() -> {
                    disconnecting = false;
                    closeLink();
                    conditions.changed();
                })
                .subscribe();
    }

    public void prompted(Prompt prompt) {
        pairing.asked(prompt);
    }

    public void pairingRefused() {
        pairing.refused();
        link().ifPresent(open -> open.pairingBlock().pairingRefused());
    }

    /** The ATT channel is closed or blocked, while BlueZ goes on showing the link. */
    @Override
    public void attChannelLost() {
        attClosed = true;
        peer.announce();
        if (link != null && !link.wasOpen()) {
            disconnect();
        }
        closeLink();
    }

    /** Only the end of the link stops a pairing whose question needs no answer. Any other times out. */
    public void stopPairing() {
        if (isInUse()) {
            disconnect();
        }
    }

    @Override
    public Mono<Void> pair() {
        return pairing.claimed(bluez.call(method("Pair").within(PAIR_TIMEOUT)))
                .onErrorComplete(BusError.ofKind("AlreadyExists"))
                .then(conditions.until(peer::isPaired, SIGNAL_WAIT))
                .doOnTerminate(pairing::withdraw);
    }

    public Mono<Void> remove() {
        String adapter = peer.peer().adapter();
        BusCall remove = BluezClient.adapterMethod(adapter, "RemoveDevice").with("o", new DBusPath(peer.path()));
        return BluezClient.onAdapter(adapter, bluez.call(remove).onErrorComplete(BusError.ofKind("DoesNotExist")))
                .then(conditions.until(() -> !isListed.getAsBoolean(), SIGNAL_WAIT));
    }

    /** BlueZ signals this just before Connected drops. */
    public void disconnected(LinkLoss told) {
        loss = told;
    }

    public void peerChanged(BusProperties changed, boolean wasConnected) {
        if (changed.has("Paired")) {
            pairing.withdraw();
        }
        // A quick flicker is signalled as false alone.
        if (dial != null
                && (changed.has("Connected") || peer.isConnected())
                && dial.linkCameUp()
                && !dial.isAbandoned()) {
            pairing.connected();
        }
        if (!peer.isConnected() && (link != null || wasConnected)) {
            attClosed = false;
            ownLinkLingers = false;
            closeLink();
        } else if (link != null && changed.has("ServicesResolved")) {
            link.reviewTable();
        }
        conditions.changed();
    }

    /** When Linux reports a failed connect, BlueZ drops an unpaired device, and the call with it. */
    public void peerRemoved() {
        removed = true;
        removal.tryEmitEmpty();
    }

    /** Stops using the link, which may well stay up. */
    @Override
    public void closeLink() {
        BluezLink open = link;
        link = null;
        pairing.withdraw();
        if (open != null) {
            blockOnLastLink = open.wasOpen() ? null : open.pairingBlock();
            DisconnectReason lost =
                    pairing.hasJustRefused() ? DisconnectReason.PAIRING_REFUSED : DisconnectReason.LINK_LOST;
            boolean powered = isPowered.test(peer.peer().adapter());
            open.close(powered ? lost : DisconnectReason.ADAPTER_UNAVAILABLE, loss);
        }
    }

    private BusCall method(String member) {
        return BusCall.of(peer.path(), BusNames.DEVICE, member);
    }
}
