package io.gattway.device.registry;

import io.gattway.codec.Meaning;
import io.gattway.codec.Subject;
import io.gattway.device.CallOptions;
import io.gattway.device.ConnectionView;
import io.gattway.device.Conversation;
import io.gattway.device.GatewaySettings;
import io.gattway.device.Interceptor;
import io.gattway.device.LatestValue;
import io.gattway.device.LinkRequest;
import io.gattway.device.Reservation;
import io.gattway.device.Result;
import io.gattway.device.Step;
import io.gattway.device.control.LinkTuner;
import io.gattway.device.link.AdapterChoice;
import io.gattway.device.link.Connection;
import io.gattway.device.link.LastTable;
import io.gattway.device.link.Session;
import io.gattway.device.operation.ConversationOperation;
import io.gattway.device.operation.Operations;
import io.gattway.device.operation.ReplyLimits;
import io.gattway.device.operation.WritePlanner;
import io.gattway.device.pairing.PairOperation;
import io.gattway.device.queue.Operation;
import io.gattway.device.queue.OperationQueue;
import io.gattway.device.scan.Sighting;
import io.gattway.device.settings.ManagedDevice;
import io.gattway.device.settings.SettingsApplier;
import io.gattway.device.settings.WatchHistory;
import io.gattway.device.subscription.DeviceSubscriptions;
import io.gattway.device.subscription.Subscription;
import io.gattway.device.value.Interceptors;
import io.gattway.device.value.LatestValues;
import io.gattway.device.value.ValueCache;
import io.gattway.device.value.ValueCodec;
import io.gattway.events.Payload;
import io.gattway.events.Topic;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Passkey;
import io.gattway.gatt.TableChange;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import io.gattway.radio.LinkFailures;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** What it takes to talk to one device: its link, queue, subscriptions and values. */
public final class GattClient implements ManagedDevice {

    /** The device that it talks to. */
    interface Owner extends Operations.SetListener {

        @Nullable
        LinkRequest linkSetting();

        void signalMeasured(Sighting via, int rssi);

        DeviceAddress address();

        Subject subject();

        /** There has been a sign of life. */
        void seen();

        /** A value that no call has asked for. {@code from} is absent for a descriptor's. */
        void received(String path, @Nullable Characteristic from, Meaning meaning, boolean isPolled);

        /** Its link has. */
        void changed();

        /** A profile may match by it. */
        void tableStands();
    }

    private static final Logger log = LoggerFactory.getLogger(GattClient.class);

    private final SharedParts shared;
    private final Owner device;
    private final LastTable tables;
    private final Sinks.Many<ConnectionView> connectionChanges =
            Sinks.unsafe().many().multicast().directBestEffort();
    private final Sinks.Many<Session> sessions =
            Sinks.unsafe().many().multicast().directBestEffort();
    private final Disposable.Swap pairingExpected = Disposables.swap();
    private final Topic topic = new Topic();
    private final WriteCount writes = new WriteCount();
    private final Reports reports = new Reports();
    private final Connection connection;
    private final OperationQueue queue;
    private final DeviceSubscriptions subscriptions;
    private final ValueCache values;
    private final LatestValues latest;
    private final ValueCodec codec;
    private final Interceptors interceptors;
    private final Operations operations;
    private final SettingsApplier settings;
    private final LinkTuner tuner;
    private @Nullable String settingFailure;
    private @Nullable Disposable clientHold;
    private @Nullable DeviceReservation reservation;

    /** The one whose table is not the device's own, as a bootloader's is not. */
    private @Nullable Session foreignSession;

    GattClient(SharedParts shared, AdapterChoice choice, LastTable tables, Owner device) {
        Loop loop = shared.loop();
        GatewaySettings limits = shared.settings();

        this.shared = shared;
        this.device = device;
        this.tables = tables;
        this.connection = new Connection(shared.links(), device::address, choice, tables, reports);
        this.queue = new OperationQueue(loop, limits.queue(), shared.telemetry(), connection);
        this.tuner = new LinkTuner(loop, shared.controllers(), reports);
        this.values = new ValueCache(loop);
        this.latest = new LatestValues(loop);
        this.codec = new ValueCodec(shared.codec(), device::subject);
        this.interceptors = new Interceptors(shared.interceptors(), device::address);
        this.subscriptions = new DeviceSubscriptions(
                loop, shared.events(), limits.streams().linger(), connection, queue, codec, reports);
        this.operations = new Operations(
                loop,
                shared.events(),
                values,
                codec,
                interceptors,
                subscriptions,
                new WritePlanner(codec, interceptors, tables, connection),
                new ReplyLimits(
                        limits.streams().maxMessage().toBytes(), limits.queue().lateReplyGrace()),
                device,
                tuner);
        this.settings = new SettingsApplier(
                loop,
                shared.events(),
                this,
                new WatchHistory(loop, shared.links().ownership(), device::address));
        // An earlier object for this device may have had events, which this topic cannot replay.
        shared.events().markStart(topic);
    }

    public Connection connection() {
        return connection;
    }

    @Override
    public OperationQueue queue() {
        return queue;
    }

    public DeviceSubscriptions subscriptions() {
        return subscriptions;
    }

    public LinkTuner tuner() {
        return tuner;
    }

    WriteCount writes() {
        return writes;
    }

    SettingsApplier settings() {
        return settings;
    }

    /** Carries what all of the device's streams should hear. */
    public Topic topic() {
        return topic;
    }

    /** Connects within the call's deadline, and checks the layout that the caller expects. */
    public Mono<Session> session(CallOptions options) {
        queue.requireUnreserved();
        Mono<Session> ready = connection.uses().during(connection.ready());
        return shared.loop()
                .within(options.timeout(), ready, () -> connection.explainTimeout(options.timeout()))
                .doOnNext(session -> session.table().requireLayout(options.layout()));
    }

    /** For work beside the queue. It has the link, and the name of its adapter, until the call's deadline. */
    public <T> Mono<T> onLink(CallOptions options, BiFunction<Session, String, Mono<T>> work) {
        Loop loop = shared.loop();
        long deadline = loop.ticks() + options.timeout().toNanos();
        return connection
                .uses()
                .during(session(options)
                        .flatMap(session -> loop.within(
                                loop.until(deadline),
                                work.apply(
                                        session,
                                        connection.via().orElseThrow().adapter().name()),
                                () -> ErrorCode.TIMEOUT.because(
                                        "The device has not answered within %s. Allow more with timeout=."
                                                .formatted(Text.of(options.timeout()))))));
    }

    /** The link, with what its controller tells now. */
    public Mono<ConnectionView> inspect() {
        return Mono.defer(tuner::inspect)
                .map(report ->
                        connection.session().isPresent() ? connection.view().with(report) : connection.view());
    }

    /** Fails if a plug-in refuses the channel. */
    public void checkChannel(int psm) {
        interceptors.checkChannel(psm);
    }

    public Mono<Result> submit(Step step, CallOptions options) {
        writes.count(List.of(step));
        return queue.submit(operations.of(step), options);
    }

    public Mono<Result> submit(List<Step> batch, CallOptions options) {
        writes.count(batch);
        return queue.submit(operations.batch(batch), options);
    }

    /** With {@code maxAge} it may need neither a link nor a turn. */
    @Override
    public Mono<Result.Value> read(Step.Read read, CallOptions options) {
        Optional<Result.Value> recent = read.maxAge() == null || queue.hasWrites()
                ? Optional.empty()
                : tables.resolveOffline(read.path(), options.layout())
                        .flatMap(attribute -> operations.answerFromMemory(read, attribute));
        return recent.map(Mono::just).orElseGet(() -> submit(read, options).cast(Result.Value.class));
    }

    public <T> Mono<T> converse(CallOptions options, Function<Conversation, Mono<T>> work) {
        ConversationOperation<T> operation = operations.conversation(work, false);
        return queue.submit(operation, options).then(operation.result());
    }

    public Reservation reserve(GattException refusal) {
        queue.requireUnreserved();
        queue.reserved(refusal);
        reservation = new DeviceReservation(shared.loop(), connection, queue, operations, reports);
        return reservation;
    }

    public boolean isReserved() {
        return reservation != null;
    }

    void revokeReservation(GattException cause) {
        if (reservation != null) {
            reservation.revoke(cause);
        }
    }

    public Mono<Result> pair(@Nullable Passkey passkey, CallOptions options) {
        var operation = new PairOperation(
                passkey,
                () -> connection.via().filter(Sighting::isPaired).isPresent(),
                () -> shared.events().publish(Payload.Pairing.of(address(), Payload.Pairing.State.FAILED)));
        return Mono.using(
                () -> shared.radio().expectPairing(address()),
                expected -> queue.submit(operation, options).doOnSuccess(paired -> settings.paired()),
                Disposable::dispose);
    }

    @Override
    public DeviceAddress address() {
        return device.address();
    }

    @Override
    public Disposable holdLink() {
        return connection.holds().take();
    }

    @Override
    public void requireSubscribable(Characteristic characteristic, boolean force) {
        if (!force) {
            characteristic.requireSubscribable();
        }
        interceptors.checkSubscription(characteristic);
    }

    /** Fails unless a profile gives the characteristic a frame. */
    public void requireFrame(Characteristic characteristic) {
        codec.requireFrame(characteristic);
    }

    /** Fails if a plug-in refuses one more client of a subscription. */
    public void checkSubscription(Characteristic characteristic) {
        interceptors.checkSubscription(characteristic);
    }

    @Override
    public Subscription subscriptionOf(Characteristic characteristic) {
        return subscriptions.of(characteristic);
    }

    @Override
    public void retrySubscriptions() {
        if (ownSession().isPresent()) {
            subscriptions.retryNow();
        }
    }

    @Override
    public Optional<AttributeTable> lastTable() {
        return tables.last();
    }

    @Override
    public Operation batch(List<Step> steps, Interceptor check) {
        return operations.forRoutine(check).batch(steps);
    }

    @Override
    public void announce(Payload.Problem problem) {
        shared.events().publish(topic, problem);
    }

    @Override
    public void polled(Result.Value value) {
        shared.events().publish(new Payload.Polled(address(), value.path(), value.hex(), value.meaning()));
        Optional<Characteristic> from = tables.last().flatMap(table -> table.characteristicAt(value.path()));
        latest.put(value.path(), value.meaning());
        device.received(value.path(), from.orElse(null), value.meaning(), true);
    }

    @Override
    public Mono<Session> whenReady() {
        return Mono.defer(() ->
                ownSession().map(Mono::just).orElseGet(() -> sessions.asFlux().next()));
    }

    private Optional<Session> ownSession() {
        return connection.session().filter(session -> !session.equals(foreignSession));
    }

    public void holdForClient() {
        if (clientHold == null) {
            clientHold = holdLink();
        }
    }

    public void releaseClientHold() {
        if (clientHold != null) {
            clientHold.dispose();
            clientHold = null;
        }
    }

    /** Ends the link and all that waits for it. Whoever holds the link brings it back. */
    public Mono<ConnectionView> disconnect() {
        queue.requireUnreserved();
        return dropLink(ErrorCode.LINK_LOST.because("A client disconnected the device."));
    }

    private Mono<ConnectionView> dropLink(GattException dropped) {
        connection.drop(dropped);
        queue.failWaiting(dropped);
        return connection.state() == LinkState.DISCONNECTING
                ? connectionChanges.asFlux().next()
                : Mono.just(connection.view());
    }

    public boolean isHeldByClient() {
        return clientHold != null;
    }

    List<LatestValue> latestValues() {
        return latest.list();
    }

    void forgetValues() {
        values.clear();
        latest.clear();
    }

    /** Another gateway owns the device now, and may change its values. */
    public void giveUp(GattException cause) {
        releaseClientHold();
        connection.giveUp(cause);
        queue.failWaiting(cause);
        forgetValues();
    }

    /** Ends everything for good. */
    void breakOff(GattException cause) {
        revokeReservation(cause);
        releaseClientHold();
        queue.failWaiting(cause);
        subscriptions.endAll(cause);
        connection.shutDown(cause);
    }

    public Payload connectionEvent() {
        ConnectionView view = connection.view();
        return new Payload.ConnectionChanged(device.address(), view.state(), view.reason(), view.adapter());
    }

    /** Takes what the link and the subscriptions report to the other parts. */
    private final class Reports
            implements Connection.Listener, DeviceSubscriptions.Listener, DeviceReservation.Holder, LinkTuner.Owner {

        @Override
        public void linkOpened(String adapter, BooleanSupplier isOursAlone) {
            tuner.linkOpened(adapter, isOursAlone, tables.last().isEmpty());
        }

        @Override
        public @Nullable LinkRequest linkSetting() {
            return device.linkSetting();
        }

        @Override
        public void signalMeasured(int rssi) {
            connection.via().ifPresent(via -> device.signalMeasured(via, rssi));
        }

        @Override
        public void settingFailed(GattException failure) {
            if (!failure.detail().equals(settingFailure)) {
                log.warn("The setting 'connection' of {} has not been applied: {}", address(), failure.detail());
            }
            settingFailure = failure.detail();
            announce(new Payload.Problem(
                    address(), address().path() + "/connection", failure.code(), failure.detail(), false));
        }

        @Override
        public void connectionChanged(ConnectionView view) {
            log.debug("{} is {} ({})", address(), view.state(), view.reason());
            if (view.state() == LinkState.CONNECTED || view.reason() == DisconnectReason.LINK_LOST) {
                device.seen();
            }
            if (shared.settings().pairing().onDemand() && view.state() != LinkState.CONNECTED) {
                pairingExpected.update(
                        view.state() == LinkState.CONNECTING ? shared.radio().expectPairing(address()) : null);
            }
            shared.events().publish(topic, connectionEvent());
            device.changed();
            connectionChanges.tryEmitNext(view);
        }

        @Override
        public void tableStands(Session session) {
            tuner.tableStands();
            if (reservation != null && reservation.expectsForeignTables()) {
                foreignSession = session;
                subscriptions.foreignTableStands();
                return;
            }
            foreignSession = null;
            AttributeTable table = session.table();
            AttributeTable before = tables.last().orElse(table);
            tables.remember(table);
            if (!before.layout().equals(table.layout())) {
                log.info("The attribute table of {} has changed", address());
                forgetValues();
                codec.tableChanged();
                shared.events().publish(topic, new Payload.ServicesChanged(address(), table.layout()));
            }
            device.tableStands();
            settings.tableStands();
            subscriptions.resume(new TableChange(before, table));
            sessions.tryEmitNext(session);
        }

        @Override
        public Mono<ConnectionView> dropLink() {
            return GattClient.this.dropLink(ErrorCode.LINK_LOST.because("A firmware update has ended the link."));
        }

        @Override
        public void announce(Payload payload) {
            shared.events().publish(topic, payload);
        }

        @Override
        public void reservationEnded() {
            reservation = null;
            queue.reserved(null);
            if (foreignSession != null && ownSession().isEmpty()) {
                connection.session().ifPresent(this::tableStands);
            }
        }

        @Override
        public void tableUnsettled() {
            subscriptions.interrupted(LinkFailures.tableChanged());
        }

        @Override
        public void notified(int handle, Bytes value) {
            subscriptions.notified(handle, value);
        }

        @Override
        public void linkEnded() {
            tuner.linkEnded();
            settings.linkEnded();
            subscriptions.linkEnded();
        }

        @Override
        public DeviceAddress address() {
            return device.address();
        }

        @Override
        public void received(Characteristic characteristic, Bytes value) {
            shared.telemetry().notified();
            values.put(characteristic, value, 0);
        }

        @Override
        public void decoded(Characteristic characteristic, Meaning meaning) {
            latest.put(characteristic.path(), meaning);
            device.received(characteristic.path(), characteristic, meaning, false);
        }
    }
}
