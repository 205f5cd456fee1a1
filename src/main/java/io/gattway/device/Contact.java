package io.gattway.device;

import io.gattway.events.Payload;
import io.gattway.events.Topic;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.TableChange;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** What it takes to talk to one device: its link, queue, subscriptions and values. */
final class Contact {

    private static final Logger log = LoggerFactory.getLogger(Contact.class);

    private final Device device;
    private final Context context;
    private final Sinks.Many<ConnectionView> connectionChanges =
            Sinks.unsafe().many().multicast().directBestEffort();
    private final Sinks.Many<Session> sessions =
            Sinks.unsafe().many().multicast().directBestEffort();
    private final Disposable.Swap pairingExpected = Disposables.swap();
    private final Topic topic = new Topic();
    private final BondWatch bond;
    private final Connection connection;
    private final OperationQueue queue;
    private final Feeds feeds;
    private final ValueCache values;
    private final Interpreter interpreter;

    private @Nullable Disposable clientHold;

    Contact(Device device) {
        this.device = device;
        this.context = device.context();
        this.bond = new BondWatch();
        this.connection = new Connection(context, device, bond);
        this.queue = new OperationQueue(context, connection);
        this.feeds = new Feeds(device);
        this.values = new ValueCache(context.loop());
        this.interpreter = new Interpreter(device);
        // An earlier object for this device may have had events, which this topic cannot replay.
        context.events().markStart(topic);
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

    BondWatch bond() {
        return bond;
    }

    Interpreter interpreter() {
        return interpreter;
    }

    /** Carries what all of the device's streams should hear. */
    Topic topic() {
        return topic;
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
        return connection.state() == LinkState.DISCONNECTING
                ? connectionChanges.asFlux().next()
                : Mono.just(connection.view());
    }

    /** Ends everything for good. */
    void breakOff(GattException cause) {
        releaseClientHold();
        queue.failWaiting(cause);
        feeds.endAll(cause);
        connection.shutDown(cause);
    }

    void connectionChanged(ConnectionView view) {
        log.debug("{} is {} ({})", device.address(), view.state(), view.reason());
        if (view.state() == LinkState.CONNECTED || view.reason() == DisconnectReason.LINK_LOST) {
            device.seen();
        }
        if (context.settings().pairing().onDemand() && view.state() != LinkState.CONNECTED) {
            pairingExpected.update(
                    view.state() == LinkState.CONNECTING ? context.radio().expectPairing(device.address()) : null);
        }
        context.events().publish(topic, connectionEvent());
        connectionChanges.tryEmitNext(view);
    }

    Payload connectionEvent() {
        ConnectionView view = connection.view();
        return new Payload.ConnectionChanged(device.address(), view.state(), view.reason(), view.adapter());
    }

    void tableStands(Session session) {
        AttributeTable table = session.table();
        AttributeTable before = device.tables().last().orElse(table);
        device.tables().remember(table);
        if (!before.layout().equals(table.layout())) {
            log.info("The attribute table of {} has changed", device.address());
            values.clear();
            interpreter.tableChanged();
            context.events().publish(topic, new Payload.ServicesChanged(device.address(), table.layout()));
        }
        feeds.resume(new TableChange(before, table));
        sessions.tryEmitNext(session);
    }
}
