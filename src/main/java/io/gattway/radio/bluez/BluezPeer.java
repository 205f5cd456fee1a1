package io.gattway.radio.bluez;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.radio.Link;
import io.gattway.radio.LinkFailures;
import io.gattway.radio.Peer;
import io.gattway.radio.Prompt;
import io.gattway.radio.RadioEvent;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.freedesktop.dbus.DBusPath;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** One of BlueZ's device objects, with its attributes. */
final class BluezPeer {

    /** BlueZ gives up after 40 s. The device manager cancels sooner. */
    private static final Duration CONNECT_TIMEOUT = ofMinutes(2);
    /** A prompt expires after 60 s. */
    private static final Duration PAIR_TIMEOUT = ofSeconds(90);
    /** BlueZ waits 2 s before it closes a link. */
    private static final Duration DISCONNECT_TIMEOUT = ofSeconds(5);

    private final Daemon daemon;
    private final Loop loop;
    private final String path;
    private final AdvertisementTracker advertisements = new AdvertisementTracker();
    private final Prompting prompting;

    private Peer peer;
    private @Nullable String name;
    private boolean paired;
    private boolean connected;
    private boolean resolved;
    private boolean disconnecting;
    private boolean dialling;
    private List<BleUuid> listed = List.of();
    private @Nullable TableWatcher table;
    private Sinks.@Nullable Many<Boolean> changes;
    private RadioEvent.@Nullable PeerChanged announced;
    private @Nullable BluezLink link;

    BluezPeer(Daemon daemon, String path, Peer peer) {
        this.daemon = daemon;
        this.loop = daemon.loop();
        this.path = path;
        this.peer = peer;
        this.prompting = new Prompting(loop);
    }

    String path() {
        return path;
    }

    Peer peer() {
        return peer;
    }

    Prompting prompting() {
        return prompting;
    }

    int mtu() {
        return table().objects().mtu();
    }

    boolean isResolved() {
        return resolved;
    }

    Optional<String> pathOf(int handle) {
        return table().objects().pathOf(handle);
    }

    /** Made on first use, since nearly all devices only advertise. */
    private TableWatcher table() {
        if (table == null) {
            table = new TableWatcher(loop);
        }
        return table;
    }

    Mono<Link> connect() {
        prompting.forgetRefusal();
        Mono<List<Object>> attempt =
                daemon.call(method("Connect").within(CONNECT_TIMEOUT)).doOnCancel(this::disconnect);
        return until(() -> !disconnecting)
                .then(Mono.defer(() -> connected && resolved
                        ? Mono.empty()
                        : attempt.onErrorComplete(BusError.ofKind("AlreadyConnected"))))
                // Connected flickers during a failed attempt, and a retry before it drops would be told "done".
                .onErrorResume(BusError.class, error -> until(() -> !connected).then(Mono.error(connectFailure(error))))
                .then(Mono.defer(
                        () -> connected ? Mono.empty() : askIfConnected().doOnCancel(this::disconnect)))
                .then(Mono.fromSupplier(this::openLink))
                .doOnSubscribe(started -> dialling = true)
                .doOnTerminate(() -> dialling = false)
                .doOnCancel(() -> dialling = false);
    }

    // When the ATT socket beats the kernel's event, BlueZ sets Connected and never signals it.
    private Mono<Void> askIfConnected() {
        return daemon.call(BusCall.of(path, Names.PROPERTIES, "Get").with("ss", Names.DEVICE, "Connected"))
                .doOnNext(reply -> apply(BusProperties.of(Map.of("Connected", reply.get(0)))))
                .onErrorComplete(BusError.class)
                .then();
    }

    private GattException connectFailure(BusError error) {
        if (prompting.hasJustRefused()) {
            return LinkFailures.insistsOnPairing();
        }
        return daemon.objects().isPowered(peer.adapter())
                ? BluezErrors.ofConnect(peer, error)
                : BluezErrors.ofAdapter(peer.adapter(), error).asTransient();
    }

    private Link openLink() {
        if (!connected) {
            throw connectFailure(new BusError("org.bluez.Error.Failed", "The link dropped at once"));
        }
        link = new BluezLink(daemon, this);
        watchTable();
        return link;
    }

    /** Ends the link, or cancels the attempt. */
    void disconnect() {
        if (disconnecting) {
            return;
        }
        disconnecting = true;
        announce();
        Mono<Void> down = daemon.call(method("Disconnect").within(DISCONNECT_TIMEOUT))
                .onErrorComplete(BusError.class)
                .then(until(() -> !connected));
        down.doOnTerminate(() -> {
                    disconnecting = false;
                    closeLink();
                    wakeWaiters();
                })
                .subscribe();
    }

    Mono<Void> pair() {
        return daemon.call(method("Pair").within(PAIR_TIMEOUT))
                .onErrorComplete(BusError.ofKind("AlreadyExists"))
                .then(until(() -> paired))
                .doOnTerminate(prompting::withdraw);
    }

    void prompted(Prompt asked) {
        prompting.asked(asked);
        daemon.emit(new RadioEvent.Prompted(peer, asked));
    }

    void identityResolved(DeviceAddress identity) {
        daemon.emit(new RadioEvent.IdentityResolved(peer, identity));
        peer = new Peer(peer.adapter(), identity);
        daemon.stages().renamed(this);
        watchTable();
    }

    Mono<Void> remove() {
        BusCall remove = Daemon.adapterMethod(peer.adapter(), "RemoveDevice").with("o", new DBusPath(path));
        return Daemon.onAdapter(peer.adapter(), daemon.call(remove).onErrorComplete(BusError.ofKind("DoesNotExist")))
                .then(until(
                        () -> daemon.objects().owning(path).filter(this::equals).isEmpty()));
    }

    /** {@code fresh} is false for what BlueZ knew before we came, which is not news. */
    void appeared(BusProperties properties, boolean fresh) {
        advertisements.advertises(uuidsIn(properties));
        apply(properties);
        if (connected && !resolved && !fresh) {
            table().disturbed();
        }
        advertisements.update(properties, name, true).filter(report -> fresh).ifPresent(this::heard);
    }

    void changed(BusProperties properties) {
        apply(properties);
        advertisements
                .update(properties, name, daemon.isScanning(peer.adapter()))
                .ifPresent(this::heard);
    }

    private void apply(BusProperties properties) {
        boolean wasConnected = connected;
        name = properties.text("Name").orElse(name);
        paired = properties.flag("Paired").orElse(paired);
        connected = properties
                .flag("Connected")
                .orElse(connected || properties.flag("ServicesResolved").orElse(false));
        resolved = connected && properties.flag("ServicesResolved").orElse(resolved);
        if (properties.has("Paired")) {
            prompting.withdraw();
        }
        if (properties.has("UUIDs")) {
            listed = uuidsIn(properties);
            if (!connected && (table == null || table.objects().isEmpty())) {
                advertisements.advertises(listed);
            }
        }
        // BlueZ does not say who opened a link. One that we did not ask for may be a central's.
        if (connected && !wasConnected && !dialling) {
            daemon.stages().arrived(this);
        }
        announce();
        if (!connected && (link != null || properties.has("Connected"))) {
            closeLink();
        } else if (properties.has("ServicesResolved")) {
            watchTable();
        }
        wakeWaiters();
    }

    private static List<BleUuid> uuidsIn(BusProperties properties) {
        return properties.texts("UUIDs").stream().map(BleUuid::parse).toList();
    }

    private void announce() {
        var news = new RadioEvent.PeerChanged(peer, name, paired, resolved && !disconnecting);
        if (!news.equals(announced)) {
            announced = news;
            daemon.emit(news);
        }
    }

    private void heard(Advertisement report) {
        daemon.emit(new RadioEvent.Heard(peer, report));
    }

    void attributeAdded(String objectPath, String type, BusProperties properties, boolean fresh) {
        table().objects().add(objectPath, type, properties);
        if (fresh) {
            tableChanged();
        }
    }

    void valueChanged(String characteristicPath, Bytes value) {
        if (link != null) {
            link.valueChanged(characteristicPath, value);
        }
    }

    void attributeChanged(String objectPath, String type, BusProperties properties) {
        if (type.equals(Names.CHARACTERISTIC)) {
            properties.bytes("Value").ifPresent(value -> valueChanged(objectPath, value));
        }
        if (table().objects().update(objectPath, properties)) {
            tableChanged();
        }
    }

    void attributeRemoved(String objectPath) {
        table().objects().remove(objectPath);
        table().disturbed();
        if (link != null) {
            link.objectRemoved(objectPath);
        }
        tableChanged();
    }

    private void tableChanged() {
        table().objectsChanged();
        watchTable();
    }

    private void watchTable() {
        BluezLink open = link;
        if (open != null) {
            table().cancel();
            open.unsettle();
            if (resolved) {
                table().await(listed, open::settle);
            }
        }
    }

    void adapterWentOff() {
        connected = false;
        apply(BusProperties.of(null));
    }

    /** {@code isLast} is false if another object stands for the same device. */
    void vanished(boolean isLast) {
        connected = false;
        resolved = false;
        if (isLast) {
            daemon.emit(new RadioEvent.PeerRemoved(peer));
        }
        closeLink();
        wakeWaiters();
    }

    private void closeLink() {
        if (!connected) {
            daemon.stages().left(this);
        }
        BluezLink open = link;
        link = null;
        prompting.withdraw();
        if (open != null) {
            table().cancel();
            DisconnectReason lost =
                    prompting.hasJustRefused() ? DisconnectReason.PAIRING_REFUSED : DisconnectReason.LINK_LOST;
            open.close(daemon.objects().isPowered(peer.adapter()) ? lost : DisconnectReason.ADAPTER_UNAVAILABLE);
        }
    }

    /** Waits for the condition, but not for ever: BlueZ does not always say. */
    private Mono<Void> until(BooleanSupplier condition) {
        return Mono.defer(() -> condition.getAsBoolean()
                ? Mono.empty()
                : Mono.firstWithSignal(
                        changes()
                                .filter(change -> condition.getAsBoolean())
                                .next()
                                .then(),
                        loop.delay(DISCONNECT_TIMEOUT)));
    }

    private Flux<Boolean> changes() {
        if (changes == null) {
            changes = Sinks.unsafe().many().multicast().directBestEffort();
        }
        return changes.asFlux();
    }

    private void wakeWaiters() {
        if (changes != null) {
            changes.tryEmitNext(true);
        }
    }

    private BusCall method(String member) {
        return BusCall.of(path, Names.DEVICE, member);
    }
}
