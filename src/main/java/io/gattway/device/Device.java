package io.gattway.device;

import io.gattway.codec.Subject;
import io.gattway.events.Payload;
import io.gattway.events.Topic;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.TableChange;
import io.gattway.radio.Peer;
import io.gattway.radio.RadioEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** One device, whichever adapters know it: the owner of its link, queue, subscriptions and values. */
final class Device {

    private static final Logger log = LoggerFactory.getLogger(Device.class);

    private static final Set<DisconnectReason> NOT_HEARD = EnumSet.of(DisconnectReason.DEVICE_NOT_FOUND);

    private final Context context;
    private final Dialler dialler;
    private final Sightings sightings;
    private final Sinks.Many<ConnectionView> connectionChanges =
            Sinks.unsafe().many().multicast().directBestEffort();
    private final Sinks.Many<Session> sessions =
            Sinks.unsafe().many().multicast().directBestEffort();
    private final Disposable.Swap pairingExpected = Disposables.swap();
    private final Topic topic = new Topic();
    private final TableMemory tables;
    private final BondWatch bond;
    private final Connection connection;
    private final OperationQueue queue;
    private final Feeds feeds;
    private final ValueCache values;
    private final Keeper keeper;
    private final Interpreter interpreter;
    private final Readings readings;
    private final Broadcasts broadcasts;

    private DeviceAddress address;
    private @Nullable String name;
    private @Nullable Instant lastSeen;
    private @Nullable Long lastNews;
    private @Nullable Disposable clientHold;

    Device(Context context, AdapterPool adapters, DeviceAddress address) {
        this.context = context;
        this.address = address;
        this.sightings = new Sightings(context.loop());
        this.tables = new TableMemory(this, context.tables());
        this.dialler = new Dialler(context, adapters, this);
        this.bond = new BondWatch(this);
        this.connection = new Connection(context, this, dialler, bond);
        this.queue = new OperationQueue(context, connection, bond);
        this.feeds = new Feeds(this);
        this.values = new ValueCache(context.loop());
        this.keeper = new Keeper(this);
        this.interpreter = new Interpreter(this);
        this.readings = new Readings(this);
        this.broadcasts = new Broadcasts(this, new Presence(this, adapters));
    }

    Context context() {
        return context;
    }

    DeviceAddress address() {
        return address;
    }

    Sightings sightings() {
        return sightings;
    }

    Connection connection() {
        return connection;
    }

    OperationQueue queue() {
        return queue;
    }

    Feeds feeds() {
        return feeds;
    }

    ValueCache values() {
        return values;
    }

    TableMemory tables() {
        return tables;
    }

    BondWatch bond() {
        return bond;
    }

    Interpreter interpreter() {
        return interpreter;
    }

    Readings readings() {
        return readings;
    }

    Broadcasts broadcasts() {
        return broadcasts;
    }

    Subject subject() {
        return new Subject(
                address,
                name,
                broadcasts.latest().orElse(Advertisement.EMPTY),
                tables.last().orElse(null));
    }

    Keeper keeper() {
        return keeper;
    }

    /** Carries what all of the device's streams should hear. */
    Topic topic() {
        return topic;
    }

    /** Whether it belongs in the list. A device that was only asked for does not. */
    boolean isKnown() {
        return !sightings.isEmpty()
                || hasSettings()
                || connection.holds().any()
                || (lastNews != null
                        && context.loop()
                                        .since(lastNews)
                                        .compareTo(context.settings().scan().forgetAfter())
                                < 0);
    }

    /** Whether it can be dropped. BlueZ tells of a bond only once, so a paired device cannot. */
    boolean isDispensable() {
        return connection.isAtRest() && !hasSettings() && !sightings.isPaired() && readings.isEmpty();
    }

    private boolean hasSettings() {
        return !keeper.settings().equals(DeviceSettings.NONE);
    }

    /** Connects within the call's deadline, and checks the layout that the caller expects. */
    Mono<Session> session(CallOptions options) {
        Mono<Session> ready = connection.uses().during(connection.ready());
        return context.loop()
                .within(options.timeout(), ready, () -> connection.explainTimeout(options.timeout()))
                .doOnNext(session -> session.table().requireLayout(options.layout()));
    }

    /** Waits for a link without asking for one. */
    Mono<Session> whenReady() {
        return Mono.defer(() -> connection
                .session()
                .map(Mono::just)
                .orElseGet(() -> sessions.asFlux().next()));
    }

    Mono<ConnectionView> whenDisconnected() {
        return connection.state() == LinkState.DISCONNECTING
                ? connectionChanges.asFlux().next()
                : Mono.just(connection.view());
    }

    /** Resolves against the last table. Where that fails, only the device itself can say for sure. */
    Optional<Attribute> resolveOffline(AttributePath path, CallOptions options) {
        try {
            return tables.last().map(table -> {
                table.requireLayout(options.layout());
                return table.resolve(path);
            });
        } catch (GattException unresolved) {
            return Optional.empty();
        }
    }

    void holdForClient() {
        if (clientHold == null) {
            clientHold = connection.holds().take();
        }
    }

    void releaseClientHold() {
        if (clientHold != null) {
            clientHold.dispose();
            clientHold = null;
        }
    }

    /** Ends the link and all that waits for it. Whoever holds the link brings it back. */
    Mono<ConnectionView> disconnect() {
        GattException dropped = ErrorCode.LINK_LOST.because("A client disconnected the device.");
        connection.drop(dropped);
        queue.failWaiting(dropped);
        return whenDisconnected();
    }

    /** Makes every adapter forget its bond and cached attributes. It runs to its end though the caller leaves. */
    Mono<Void> eraseFromStack() {
        Mono<Void> erase = Flux.defer(() -> Flux.fromIterable(sightings.all().toList()))
                .concatMap(via -> context.radio().forget(new Peer(via.adapter().name(), address)))
                .then(context.loop().delay(Duration.ZERO));
        boolean wasPaired = sightings.isPaired();
        return disconnect()
                .then(erase)
                .doOnSuccess(erased -> {
                    values.clear();
                    bond.clear();
                    if (wasPaired) {
                        context.events().publish(Payload.Pairing.of(address, Payload.Pairing.State.UNPAIRED));
                    }
                })
                .cache();
    }

    void peerChanged(Adapter adapter, RadioEvent.PeerChanged news) {
        boolean isNew = !sightings.has(adapter);
        Sighting sighting = sighting(adapter);
        boolean wasLinked = sighting.isLinked();
        if (news.paired() && !sighting.isPaired() && !isNew) {
            context.events().publish(Payload.Pairing.of(address, Payload.Pairing.State.PAIRED));
        }
        sighting.update(news);
        name = news.name() != null ? news.name() : name;
        if (news.linked() && !wasLinked) {
            connection.adopt();
        }
    }

    void heard(Adapter adapter, Advertisement report) {
        Sighting sighting = sighting(adapter);
        if (report.rssi() != null) {
            sighting.heardAt(report.rssi());
        }
        name = report.name() != null ? report.name() : name;
        seen();
    }

    void identityResolved(DeviceAddress identity) {
        log.info("{} has the identity address {}", address, identity);
        context.tables().remove(address);
        context.events()
                .publish(
                        topic,
                        new Payload.Pairing(address, Payload.Pairing.State.IDENTIFIED, null, null, null, identity));
        address = identity;
        values.clear();
    }

    /** Another object has turned out to be this device, and takes over. */
    void retire() {
        GattException cause =
                ErrorCode.LINK_LOST.because("The device has just been found under a private address. Try again.");
        keeper.apply(DeviceSettings.NONE);
        releaseClientHold();
        queue.failWaiting(cause);
        feeds.endAll(cause);
        connection.shutDown(cause);
    }

    private Sighting sighting(Adapter adapter) {
        if (!sightings.has(adapter)) {
            context.loop().execute(() -> connection.retryNow(NOT_HEARD));
        }
        return sightings.by(adapter);
    }

    private void seen() {
        lastSeen = context.loop().now();
        lastNews = context.loop().ticks();
    }

    void connectionChanged(ConnectionView view) {
        log.debug("{} is {} ({})", address, view.state(), view.reason());
        if (view.state() == LinkState.CONNECTED || view.reason() == DisconnectReason.LINK_LOST) {
            seen();
        }
        if (context.settings().pairing().onDemand() && view.state() != LinkState.CONNECTED) {
            pairingExpected.update(
                    view.state() == LinkState.CONNECTING ? context.radio().expectPairing(address) : null);
        }
        context.events().publish(topic, connectionEvent());
        connectionChanges.tryEmitNext(view);
    }

    Payload connectionEvent() {
        ConnectionView view = connection.view();
        return new Payload.ConnectionChanged(address, view.state(), view.reason(), view.adapter());
    }

    void tableStands(Session session) {
        AttributeTable table = session.table();
        AttributeTable before = tables.last().orElse(table);
        tables.remember(table);
        if (!before.layout().equals(table.layout())) {
            log.info("The attribute table of {} has changed", address);
            values.clear();
            interpreter.tableChanged();
            context.events().publish(topic, new Payload.ServicesChanged(address, table.layout()));
        }
        feeds.resume(new TableChange(before, table));
        sessions.tryEmitNext(session);
    }

    DeviceView view() {
        return DeviceView.of(
                this,
                connection
                        .via()
                        .map(Sighting::adapter)
                        .or(dialler::likelyAdapter)
                        .map(Adapter::name)
                        .orElse(null),
                lastSeen);
    }
}
