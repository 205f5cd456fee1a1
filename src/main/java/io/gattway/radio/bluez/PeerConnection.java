package io.gattway.radio.bluez;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.radio.ConnectFault;
import io.gattway.radio.Link;
import io.gattway.radio.LinkFailures;
import io.gattway.radio.LinkLoss;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.freedesktop.dbus.DBusPath;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.publisher.Sinks;

/** Connects, pairs, disconnects and removes one of BlueZ's devices, and tells our links from those of others. */
final class PeerConnection {

    /** BlueZ gives up after 40 s. The device manager cancels sooner than this. */
    private static final Duration CONNECT_TIMEOUT = ofMinutes(2);
    /** A Connect that fails so late has waited in vain, and was not refused. */
    private static final Duration LONG_WAIT = ofSeconds(30);
    /** A prompt expires after 60 s. */
    private static final Duration PAIR_TIMEOUT = ofSeconds(90);
    /** BlueZ waits 2 s before it closes a link, and Linux up to 20 s more while it connects to another device. */
    private static final Duration DISCONNECT_TIMEOUT = ofSeconds(25);
    /** How far a signal may be from the reply that it belongs to. */
    private static final Duration SIGNAL_WAIT = ofSeconds(5);

    /** A Connect that is cancelled or has timed out counts as failed a moment later, and would take a new one along. */
    private static final Duration WINDING_UP = ofMillis(300);

    /** One Connect call. It is followed to its end though its caller leaves, as a link may still come of it. */
    private static final class Dial {
        final long startedAt;
        final boolean wasConnected;

        @Nullable
        Long connectedAt;

        boolean abandoned;

        Dial(long startedAt, boolean wasConnected) {
            this.startedAt = startedAt;
            this.wasConnected = wasConnected;
        }
    }

    private final Daemon daemon;
    private final Loop loop;
    private final BluezPeer peer;
    private final Prompting prompting;
    private final Alarm windingUp;
    private final Sinks.Many<Boolean> changes =
            Sinks.unsafe().many().multicast().directBestEffort();

    private final Sinks.Empty<Void> removal = Sinks.unsafe().empty();

    private @Nullable Dial dial;
    private @Nullable BluezLink link;
    private @Nullable BluezLink lastOwnLink;
    private LinkLoss loss = LinkLoss.UNTOLD;
    private boolean disconnecting;
    private boolean attClosed;
    /** BlueZ still shows a link of ours that we have asked it to end. */
    private boolean ownLinkLingers;

    private boolean removed;

    PeerConnection(Daemon daemon, BluezPeer peer) {
        this.daemon = daemon;
        this.loop = daemon.loop();
        this.peer = peer;
        this.windingUp = new Alarm(loop);
        this.prompting = new Prompting(loop, daemon.agent()::claim);
    }

    Prompting prompting() {
        return prompting;
    }

    Optional<BluezLink> link() {
        return Optional.ofNullable(link);
    }

    boolean isDialling() {
        return dial != null;
    }

    /** Whether what BlueZ still shows as a link is of no more use. */
    boolean isEnding() {
        return peer.isConnected() && (disconnecting || attClosed || ownLinkLingers);
    }

    /** Whether what happens on the link is our doing. */
    boolean isInUse() {
        return dial != null || (link != null && (!link.wasOpen() || link.isBusy()));
    }

    Mono<Link> connect() {
        return until(() -> !disconnecting, DISCONNECT_TIMEOUT)
                .then(until(() -> dial == null && !isEnding(), SIGNAL_WAIT))
                .then(until(() -> !windingUp.isSet(), SIGNAL_WAIT))
                .then(Mono.defer(this::clearLostRequest))
                .then(daemon.cancels().whenNone())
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
        boolean lost = lastOwnLink != null && lastOwnLink.mayBeBlocked();
        lastOwnLink = null;
        return lost && !removed && !peer.isConnected() && !peer.isPaired() ? remove().onErrorComplete() : Mono.empty();
    }

    private void dial(MonoSink<Link> caller) {
        var attempt = new Dial(loop.ticks(), peer.isConnected() && !ownLinkLingers);
        dial = attempt;
        loss = LinkLoss.UNTOLD;
        prompting.dialling();
        caller.onCancel(() -> abandon(attempt));
        Mono<List<Object>> neverAnswered =
                removal.asMono().then(Mono.error(() -> new BusError("org.bluez.Error.Failed", "No link was made")));
        Mono.firstWithSignal(neverAnswered, daemon.call(method("Connect").within(CONNECT_TIMEOUT)))
                .onErrorComplete(BusError.ofKind("AlreadyConnected"))
                // Connected flickers during a failed attempt, and a retry before it drops would be told "done".
                .onErrorResume(
                        BusError.class,
                        error -> until(
                                        () -> !peer.isConnected() || attempt.wasConnected || BluezErrors.isBusy(error),
                                        SIGNAL_WAIT)
                                .then(Mono.error(error)))
                .then(Mono.defer(() -> peer.isConnected() ? Mono.empty() : askIfConnected()))
                .doOnTerminate(() -> ended(attempt))
                .subscribe(
                        null,
                        error -> caller.error(error instanceof BusError known ? failure(attempt, known) : error),
                        () -> answered(attempt, caller));
    }

    private void ended(Dial attempt) {
        if (attempt.equals(dial)) {
            dial = null;
        }
        if (!peer.isConnected() && (attempt.abandoned || hasWaitedLong(attempt))) {
            windingUp.set(WINDING_UP, this::wakeWaiters);
        }
        wakeWaiters();
    }

    private boolean hasWaitedLong(Dial attempt) {
        return loop.since(attempt.startedAt).compareTo(LONG_WAIT) >= 0;
    }

    // When the ATT socket beats the kernel's event, BlueZ sets Connected and never signals it.
    private Mono<Void> askIfConnected() {
        return daemon.call(BusCall.get(peer.path(), Names.DEVICE, "Connected"))
                .doOnNext(reply -> reply.forEach(value -> peer.apply(BusProperties.of(Map.of("Connected", value)))))
                .onErrorComplete(BusError.class)
                .then();
    }

    private void answered(Dial attempt, MonoSink<Link> caller) {
        // Connected long before the answer is another bearer's: a headset has come over Classic.
        boolean wasOpen = attempt.wasConnected
                || (attempt.connectedAt != null
                        && loop.since(attempt.connectedAt).compareTo(SIGNAL_WAIT) > 0);
        if (!peer.isConnected()) {
            attempt.connectedAt = loop.ticks();
            caller.error(failure(attempt, new BusError("org.bluez.Error.Failed", "The link dropped at once")));
        } else if (!attempt.abandoned) {
            caller.success(open(wasOpen));
        } else if (!wasOpen) {
            disconnect();
        }
    }

    /** Only Disconnect cancels a Connect, and it ends every link too. If there is one, the answer tells whose. */
    private void abandon(Dial attempt) {
        attempt.abandoned = true;
        if (attempt.equals(dial) && !peer.isConnected()) {
            disconnect();
        }
    }

    private GattException failure(Dial attempt, BusError error) {
        String adapter = peer.peer().adapter();
        if (prompting.hasJustRefused()) {
            return LinkFailures.insistsOnPairing();
        }
        if (!daemon.objects().isPowered(adapter)) {
            return BluezErrors.ofAdapter(adapter, error).asTransient();
        }
        ConnectFault fault;
        if (BluezErrors.isBusy(error)) {
            fault = new ConnectFault.Busy();
        } else if (attempt.connectedAt != null) {
            fault = new ConnectFault.Dropped(loss);
        } else {
            fault = hasWaitedLong(attempt) ? new ConnectFault.Unanswered() : new ConnectFault.Refused();
        }
        return BluezErrors.ofConnect(peer.peer(), error, fault);
    }

    private Link open(boolean wasOpen) {
        attClosed = false;
        ownLinkLingers = false;
        loss = LinkLoss.UNTOLD;
        var opened = new BluezLink(daemon, peer, wasOpen);
        link = opened;
        opened.reviewTable();
        return opened;
    }

    /** Ends the link, whoever opened it, or cancels the attempt. */
    void disconnect() {
        if (disconnecting) {
            return;
        }
        disconnecting = true;
        ownLinkLingers = peer.isConnected() && (link == null || !link.wasOpen());
        peer.announce();
        Disposable cancel =
                dial == null ? Disposables.single() : daemon.cancels().begin();
        daemon.call(method("Disconnect").within(DISCONNECT_TIMEOUT))
                .doOnTerminate(cancel::dispose)
                .onErrorComplete(BusError.class)
                .then(until(() -> !peer.isConnected(), SIGNAL_WAIT))
                .doOnTerminate(() -> {
                    disconnecting = false;
                    closeLink();
                    wakeWaiters();
                })
                .subscribe();
    }

    void pairingRefused() {
        prompting.refused();
        link().ifPresent(BluezLink::pairingRefused);
    }

    /** The ATT channel is closed or blocked, while BlueZ goes on showing the link. */
    void attChannelLost() {
        attClosed = true;
        peer.announce();
        if (link != null && !link.wasOpen()) {
            disconnect();
        }
        closeLink();
    }

    /** Only the end of the link stops a pairing whose question needs no answer. Any other times out. */
    void stopPairing() {
        if (isInUse()) {
            disconnect();
        }
    }

    Mono<Void> pair() {
        return prompting
                .claimed(daemon.call(method("Pair").within(PAIR_TIMEOUT)))
                .onErrorComplete(BusError.ofKind("AlreadyExists"))
                .then(until(peer::isPaired, SIGNAL_WAIT))
                .doOnTerminate(prompting::withdraw);
    }

    Mono<Void> remove() {
        String adapter = peer.peer().adapter();
        BusCall remove = Daemon.adapterMethod(adapter, "RemoveDevice").with("o", new DBusPath(peer.path()));
        return Daemon.onAdapter(adapter, daemon.call(remove).onErrorComplete(BusError.ofKind("DoesNotExist")))
                .then(until(
                        () -> daemon.objects()
                                .owning(peer.path())
                                .filter(peer::equals)
                                .isEmpty(),
                        SIGNAL_WAIT));
    }

    /** BlueZ signals this just before Connected drops. */
    void disconnected(LinkLoss told) {
        loss = told;
    }

    void valueChanged(String characteristicPath, Bytes value) {
        if (link != null) {
            link.valueChanged(characteristicPath, value);
        }
    }

    void peerChanged(BusProperties changed, boolean wasConnected) {
        if (changed.has("Paired")) {
            prompting.withdraw();
        }
        // A quick flicker is signalled as false alone.
        if (dial != null && dial.connectedAt == null && (changed.has("Connected") || peer.isConnected())) {
            dial.connectedAt = loop.ticks();
            if (!dial.abandoned) {
                prompting.connected();
            }
        }
        if (!peer.isConnected() && (link != null || wasConnected)) {
            attClosed = false;
            ownLinkLingers = false;
            closeLink();
        } else if (link != null && changed.has("ServicesResolved")) {
            link.reviewTable();
        }
        wakeWaiters();
    }

    /** When Linux reports a failed connect, BlueZ drops an unpaired device, and the call with it. */
    void peerRemoved() {
        removed = true;
        removal.tryEmitEmpty();
    }

    /** Stops using the link, which may well stay up. */
    void closeLink() {
        BluezLink open = link;
        link = null;
        prompting.withdraw();
        if (open != null) {
            lastOwnLink = !open.wasOpen() && open.mayBeBlocked() ? open : null;
            DisconnectReason lost =
                    prompting.hasJustRefused() ? DisconnectReason.PAIRING_REFUSED : DisconnectReason.LINK_LOST;
            boolean powered = daemon.objects().isPowered(peer.peer().adapter());
            open.close(powered ? lost : DisconnectReason.ADAPTER_UNAVAILABLE, loss);
        }
    }

    /** Waits for the condition, but not for ever: BlueZ does not always say. */
    private Mono<Void> until(BooleanSupplier condition, Duration limit) {
        return Mono.defer(() -> condition.getAsBoolean()
                ? Mono.empty()
                : Mono.firstWithSignal(
                        changes.asFlux()
                                .filter(change -> condition.getAsBoolean())
                                .next()
                                .then(),
                        loop.delay(limit)));
    }

    private void wakeWaiters() {
        loop.execute(() -> changes.tryEmitNext(true));
    }

    private BusCall method(String member) {
        return BusCall.of(peer.path(), Names.DEVICE, member);
    }
}
