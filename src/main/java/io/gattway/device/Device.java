package io.gattway.device;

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
import io.gattway.radio.RadioEvent;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** One device, whichever adapters know it: the owner of its link, queue, subscriptions and values. */
final class Device {

    private static final Logger log = LoggerFactory.getLogger(Device.class);

    private static final Set<DisconnectReason> OUT_OF_RANGE = EnumSet.of(DisconnectReason.DEVICE_NOT_FOUND);

    private final Context context;
    private final DeviceAddress address;
    private final Map<Adapter, Sighting> sightings = new LinkedHashMap<>();
    private final Sinks.Many<Sighting> newSightings =
            Sinks.unsafe().many().multicast().directBestEffort();
    private final Sinks.Many<ConnectionView> connectionChanges =
            Sinks.unsafe().many().multicast().directBestEffort();
    private final Topic topic = new Topic();
    private final TableMemory tables = new TableMemory();
    private final Connection connection;
    private final OperationQueue queue;
    private final Feeds feeds;
    private final ValueCache values;

    private @Nullable String name;
    private @Nullable Advertisement advertisement;
    private @Nullable Instant lastSeen;
    private @Nullable Long lastNews;
    private @Nullable Disposable clientHold;

    Device(Context context, AdapterPool adapters, DeviceAddress address) {
        this.context = context;
        this.address = address;
        this.connection = new Connection(context, this, new Dialler(context, adapters, this));
        this.queue = new OperationQueue(context, connection);
        this.feeds = new Feeds(this);
        this.values = new ValueCache(context.loop());
    }

    Context context() {
        return context;
    }

    DeviceAddress address() {
        return address;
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

    Optional<AttributeTable> lastTable() {
        return tables.last();
    }

    /** Carries what all of the device's streams should hear. */
    Topic topic() {
        return topic;
    }

    Collection<Sighting> sightings() {
        return sightings.values();
    }

    Optional<Sighting> sightingBy(Adapter adapter) {
        return Optional.ofNullable(sightings.get(adapter));
    }

    Flux<Sighting> newSightings() {
        return newSightings.asFlux();
    }

    boolean isLinkedAnywhere() {
        return sightings().stream().anyMatch(Sighting::isLinked);
    }

    /** Whether it belongs in the list. A device that was only asked for does not. */
    boolean isKnown() {
        return !sightings.isEmpty()
                || connection.holds().any()
                || (lastNews != null
                        && context.loop()
                                        .since(lastNews)
                                        .compareTo(context.settings().scan().forgetAfter())
                                < 0);
    }

    /** Whether dropping this object would go unnoticed by every caller. */
    boolean isDispensable() {
        return connection.isAtRest();
    }

    /** Connects within the call's deadline, and checks the layout that the caller expects. */
    Mono<Session> session(CallOptions options) {
        Mono<Session> ready = connection.uses().during(connection.ready());
        return context.loop()
                .within(options.timeout(), ready, () -> connection.explainTimeout(options.timeout()))
                .doOnNext(session -> session.table().requireLayout(options.layout()));
    }

    /** Resolves against the last table. Where that fails, only the device itself can say for sure. */
    Optional<Attribute> resolveOffline(AttributePath path, CallOptions options) {
        try {
            return lastTable().map(table -> {
                table.requireLayout(options.layout());
                return table.resolve(path);
            });
        } catch (GattException unresolved) {
            return Optional.empty();
        }
    }

    Mono<ConnectionView> whenDisconnected() {
        return connection.state() == LinkState.DISCONNECTING
                ? connectionChanges.asFlux().next()
                : Mono.just(connection.view());
    }

    void holdForClient() {
        if (clientHold == null) {
            clientHold = connection.holds().take();
        }
    }

    /** Ends the link and all that waits for it. Subscribers still bring it back. */
    void disconnect() {
        if (clientHold != null) {
            clientHold.dispose();
            clientHold = null;
        }
        GattException dropped = ErrorCode.LINK_LOST.because("A client disconnected the device.");
        connection.drop(DisconnectReason.REQUESTED, dropped);
        queue.failWaiting(dropped);
    }

    void peerChanged(Adapter adapter, RadioEvent.PeerChanged news) {
        Sighting sighting = sighting(adapter);
        boolean wasLinked = sighting.isLinked();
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
        advertisement = advertisement == null ? report : advertisement.updatedBy(report);
        name = report.name() != null ? report.name() : name;
        seen();
    }

    void forgottenBy(Adapter adapter) {
        sightings.remove(adapter);
    }

    private Sighting sighting(Adapter adapter) {
        Sighting sighting = sightings.get(adapter);
        if (sighting == null) {
            sighting = new Sighting(context.loop(), adapter);
            sightings.put(adapter, sighting);
            newSightings.tryEmitNext(sighting);
            context.loop().execute(() -> connection.retryNow(OUT_OF_RANGE));
        }
        return sighting;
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
        context.events().publish(topic, connectionEvent());
        connectionChanges.tryEmitNext(view);
    }

    Payload connectionEvent() {
        ConnectionView view = connection.view();
        return new Payload.ConnectionChanged(address, view.state(), view.reason(), view.adapter());
    }

    void tableStands(AttributeTable table) {
        AttributeTable before = tables.last().orElse(table);
        tables.remember(table);
        if (!before.layout().equals(table.layout())) {
            log.info("The attribute table of {} has changed", address);
            values.clear();
            context.events().publish(topic, new Payload.ServicesChanged(address, table.layout()));
        }
        feeds.resume(new TableChange(before, table));
    }

    DeviceView view() {
        Optional<Sighting> main =
                connection.via().or(() -> sightings().stream().max(Comparator.comparingInt(Sighting::score)));
        return new DeviceView(
                address,
                name,
                null,
                advertisement == null ? null : advertisement.rssi(),
                connection.state(),
                sightings().stream().anyMatch(Sighting::isPaired),
                main.map(sighting -> sighting.adapter().name()).orElse(null),
                lastSeen,
                advertisement);
    }
}
