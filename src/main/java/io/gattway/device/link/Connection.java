package io.gattway.device.link;

import static java.time.Duration.ofSeconds;

import io.gattway.device.ConnectionView;
import io.gattway.device.LinkOwnership;
import io.gattway.device.LinkSettings;
import io.gattway.device.Telemetry;
import io.gattway.device.adapter.AdapterLinks;
import io.gattway.device.link.ConnectAttempt.Opened;
import io.gattway.device.link.Phase.Closing;
import io.gattway.device.link.Phase.Connecting;
import io.gattway.device.link.Phase.Discovering;
import io.gattway.device.link.Phase.Down;
import io.gattway.device.link.Phase.Established;
import io.gattway.device.link.Phase.Linked;
import io.gattway.device.link.Phase.Preparing;
import io.gattway.device.link.Phase.Ready;
import io.gattway.device.link.Phase.Unsettled;
import io.gattway.device.link.Phase.Unusable;
import io.gattway.device.scan.Sighting;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.loop.Alarm;
import io.gattway.loop.Leases;
import io.gattway.loop.Loop;
import io.gattway.radio.LinkEvent;
import io.gattway.radio.LinkFailures;
import io.gattway.radio.LinkLoss;
import io.gattway.radio.Peer;
import io.gattway.radio.Radio;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** One device's link: opened on demand, brought back while it is held, and released when idle if it is our own. */
public final class Connection implements SessionSource, AdapterLinks.Member, Connector.Listener {

    /** Is told what happens on the link. */
    public interface Listener {

        void connectionChanged(ConnectionView view);

        /** There is a link, with no table yet. {@code isOursAlone} can change while it stands. */
        void linkOpened(String adapter, BooleanSupplier isOursAlone);

        /** A table has been discovered, and calls are about to use it. */
        void tableStands(Session session);

        /** The table is in flux, and the device may have stopped notifying. */
        void tableUnsettled();

        void notified(int handle, Bytes value);

        /** It may be told twice: as the link begins to close, and when it has. */
        void linkEnded();
    }

    /** A link that lasts longer was encrypted, if it had to be. */
    private static final Duration AT_ONCE = ofSeconds(5);

    private final Loop loop;
    private final Radio radio;
    private final LinkSettings settings;
    private final Telemetry telemetry;
    private final OwnLinks ownLinks;
    private final LinkOwnership ownership;
    private final Supplier<DeviceAddress> address;
    private final AdapterChoice choice;
    private final LastTable tables;
    private final Listener listener;
    private final Demand demand;
    private final Connector connector;
    private final StaleBondDetector bond = new StaleBondDetector();
    private final ReconnectBackoff pauses;
    /** Whatever the phase waits for: the next attempt, the table, or the end of the idle time. */
    private final Alarm alarm;

    private Phase phase = new Down(null);
    private Sinks.Empty<Void> linkEnd = Sinks.unsafe().empty();
    private long lastUsed;
    private boolean shutDown;

    /** The address can change while the link stands, when pairing reveals an identity. */
    public Connection(
            LinkSupport support,
            Supplier<DeviceAddress> address,
            AdapterChoice choice,
            LastTable tables,
            Listener listener) {
        this.loop = support.loop();
        this.radio = support.radio();
        this.settings = support.settings();
        this.telemetry = support.telemetry();
        this.ownLinks = support.ownLinks();
        this.ownership = support.ownership();
        this.address = address;
        this.choice = choice;
        this.tables = tables;
        this.listener = listener;
        this.demand = new Demand(loop, this::demandChanged);
        this.connector = new Connector(support, address, choice, demand, bond, this);
        this.pauses = new ReconnectBackoff(loop, settings.maxBackoff());
        this.alarm = new Alarm(loop);
    }

    public Leases holds() {
        return demand.holds;
    }

    @Override
    public Leases uses() {
        return demand.uses;
    }

    public Leases lingerers() {
        return demand.lingerers;
    }

    @Override
    public LinkState state() {
        return phase.state();
    }

    public ConnectionView view() {
        return phase.view(demand.holds.any());
    }

    @Override
    public Optional<Session> session() {
        return phase instanceof Ready ready ? Optional.of(ready.session()) : Optional.empty();
    }

    public Optional<Sighting> via() {
        return phase instanceof Linked linked ? Optional.of(linked.link().via()) : Optional.empty();
    }

    @Override
    public Mono<Session> ready() {
        return Mono.create(waiter -> session().ifPresentOrElse(waiter::success, () -> demand.await(waiter)));
    }

    @Override
    public GattException explainTimeout(Duration timeout) {
        return connector.explainTimeout(timeout);
    }

    @Override
    public GattException blameBond(GattException failure) {
        if (failure.code() != ErrorCode.PAIRING_REQUIRED
                || via().filter(Sighting::isPaired).isEmpty()) {
            return failure;
        }
        GattException stale = StaleBondDetector.staleBond(address.get());
        return failure.outcome().map(stale::with).orElse(stale);
    }

    /** Fails if the link is down for a stale bond, which pairing again would not mend. */
    public void requireSoundBond() {
        if (phase.reason() == DisconnectReason.STALE_BOND && bond.isSuspect()) {
            throw StaleBondDetector.staleBond(address.get());
        }
    }

    public void bondErased() {
        bond.clear();
    }

    public boolean isWanted() {
        return demand.isBusy();
    }

    /** Whether it has a link that another program has opened or uses. */
    public boolean isShared() {
        return phase instanceof Linked linked && !linked.link().isOursAlone();
    }

    public boolean isAtRest() {
        return phase instanceof Down && demand.isNone();
    }

    @Override
    public boolean wasDroppedOnPurpose() {
        return shutDown || phase.reason() == DisconnectReason.REQUESTED;
    }

    @Override
    public boolean isUnheld() {
        return phase instanceof Linked linked
                && (phase instanceof Closing || (linked.link().isOursAlone() && !demand.holds.any()));
    }

    @Override
    public boolean isEvictable() {
        return phase instanceof Ready && isUnheld() && !demand.isBusy();
    }

    @Override
    public long lastUsed() {
        return lastUsed;
    }

    @Override
    public void evict() {
        close(DisconnectReason.EVICTED);
    }

    /** Takes over the link that the stack has. Call it only if there is one. */
    public void adopt() {
        // One that a kill has left must be taken over even to be ended, so the lease comes after it.
        if (phase instanceof Down && !shutDown) {
            attempt();
        }
    }

    public void heard(Sighting by) {
        connector.heard(by);
    }

    public void sightingsChanged() {
        if (phase instanceof Connecting) {
            demandChanged();
        }
    }

    /** Something has changed for the better, so a held link need not sit out its back-off. */
    public void retryNow(Set<DisconnectReason> ifDownFor) {
        if (phase instanceof Down down && down.reason() != null && ifDownFor.contains(down.reason()) && alarm.isSet()) {
            alarm.cancel();
            demandChanged();
        }
    }

    public void pinChanged() {
        if (phase instanceof Connecting
                || via().filter(via -> !choice.sightings().allows(via.adapter()))
                        .isPresent()) {
            close(DisconnectReason.REPINNED);
        }
        retryNow(EnumSet.allOf(DisconnectReason.class));
        loop.execute(this::demandChanged);
    }

    /** Ends the link or the attempt, and fails those who wait for it. */
    public void drop(GattException forWaiters) {
        demand.fail(forWaiters);
        close(DisconnectReason.REQUESTED);
    }

    /** The same, because another gateway owns the device. */
    public void giveUp(GattException forWaiters) {
        demand.fail(forWaiters);
        close(DisconnectReason.MOVED);
    }

    /** A link that was adopted, or whose device has changed its address, stands without a lease. */
    public void requireOwnership() {
        if (phase instanceof Linked linked && !ownership.owns(address.get())) {
            loop.awaitEnd(ownership.obtain(address.get()), () -> {}, refusal -> {
                if (phase instanceof Linked now && now.link().equals(linked.link())) {
                    giveUp(refusal);
                }
            });
        }
    }

    public void shutDown(GattException forWaiters) {
        shutDown = true;
        demand.fail(forWaiters);
        close(DisconnectReason.SHUTDOWN);
    }

    private void demandChanged() {
        if (phase instanceof Down) {
            if (demand.hasWaiters() || (demand.holds.any() && !alarm.isSet())) {
                connect();
            } else if (!demand.holds.any()) {
                connector.stop();
            }
        } else if (phase instanceof Connecting) {
            if (demand.wantsLink()
                    || choice.best().filter(Sighting::isConnected).isPresent()) {
                overdue();
                connector.review();
            } else {
                close(connector.reasonIfKnown().orElse(DisconnectReason.IDLE));
            }
        } else if (phase instanceof Unusable unusable) {
            demand.fail(unusable.failure());
        } else if (phase instanceof Ready ready) {
            lastUsed = loop.ticks();
            if (demand.isNone() && ready.link().isOwn()) {
                alarm.set(idleTime(ready.link()), this::closeIfIdle);
            } else {
                alarm.cancel();
            }
        }
    }

    /** Nothing tells us when another program's subscription ends, so it is looked for now and then. */
    private Duration idleTime(Established link) {
        Duration idle = settings.idleTimeout();
        return link.isOursAlone() ? idle : idle.plusSeconds(1);
    }

    private void closeIfIdle() {
        if (demand.isNone() && isUnheld()) {
            close(DisconnectReason.IDLE);
        } else {
            demandChanged();
        }
    }

    private void connect() {
        if (shutDown || ownership.owns(address.get())) {
            attempt();
        } else {
            enter(new Preparing(loop.awaitEnd(ownership.obtain(address.get()), this::connect, refusal -> {
                rest(DisconnectReason.MOVED);
                demand.fail(refusal);
            })));
        }
    }

    private void attempt() {
        if (shutDown) {
            demand.fail(ConnectFailures.shuttingDown());
            return;
        }
        try {
            choice.requireAdapter(address.get());
        } catch (GattException noAdapter) {
            gaveUp(noAdapter);
            return;
        }
        enter(connecting());
        connector.start();
    }

    private Phase connecting() {
        return new Connecting(
                demand.hasWaiters() ? null : connector.reasonIfOverdue().orElse(null));
    }

    @Override
    public void overdue() {
        if (phase instanceof Connecting) {
            enter(connecting());
        }
    }

    @Override
    public void gaveUp(GattException failure) {
        rest(ConnectFailures.reasonFor(failure));
        demand.fail(failure);
    }

    @Override
    public void opened(Opened opened) {
        boolean inherited =
                ownLinks.isInherited(address.get()) && !opened.link().hasOtherSubscribers();
        if (inherited) {
            opened.link().reclaim();
        }
        var link = new Established(opened.link(), opened.via(), !opened.wasOpen() || inherited, loop.ticks());
        ownLinks.linked(address.get(), link.isOwn());
        link.via().adapter().links().add(this);
        linkEnd = Sinks.unsafe().empty();
        enter(new Discovering(link));
        listener.linkOpened(link.via().adapter().name(), link::isOursAlone);
        requireOwnership();
        awaitTable(link);
        loop.observe(link.link().events(), event -> {
            if (phase instanceof Linked linked && linked.link().equals(link)) {
                handle(event, link);
            }
        });
    }

    private void awaitTable(Established link) {
        alarm.set(
                settings.discoveryTimeout(),
                () -> distrust(
                        link, DisconnectReason.DISCOVERY_FAILED, ConnectFailures.noTableOnOthersLink(address.get())));
    }

    private void handle(LinkEvent event, Established link) {
        if (event instanceof LinkEvent.Notified packet) {
            listener.notified(packet.handle(), packet.value());
        } else if (event instanceof LinkEvent.Closed closed) {
            closed(link, closed.reason(), closed.loss());
        } else if (event instanceof LinkEvent.Unsettled && phase instanceof Ready) {
            enter(new Unsettled(link));
            awaitTable(link);
            listener.tableUnsettled();
        } else if (event instanceof LinkEvent.Discovered found && !(phase instanceof Closing)) {
            discovered(link, AttributeTable.of(address.get(), found.declarations()), found.doubtful());
        }
    }

    private void discovered(Established link, AttributeTable table, boolean doubtful) {
        bond.clear();
        if (!tables.believe(table, doubtful, link.since())) {
            distrust(link, DisconnectReason.REDISCOVERY, ConnectFailures.partialTableOnOthersLink(address.get()));
            return;
        }
        if (phase instanceof Discovering) {
            telemetry.connectEnded(null);
        }
        link.via().connected();
        connector.stop();
        var session = new Session(link.link(), table, linkEnd.asMono());
        enter(new Ready(link, session));
        listener.tableStands(session);
        demand.satisfy(this::session);
        demandChanged();
    }

    /** Only a new link gives a new discovery. */
    private void distrust(Established link, DisconnectReason reason, GattException ifNotOurs) {
        if (link.isOursAlone()) {
            close(reason);
        } else {
            connector.stop();
            enter(new Unusable(link, ifNotOurs));
            demand.fail(ifNotOurs);
        }
    }

    /** Ends the link or the attempt. A link that another program has or uses is only let go of, unless a client asks. */
    private void close(DisconnectReason reason) {
        if (phase instanceof Linked linked && !(phase instanceof Closing)) {
            enter(new Closing(linked.link(), reason));
            listener.linkEnded();
            if (linked.link().isOursAlone() || reason == DisconnectReason.REQUESTED) {
                linked.link().link().disconnect();
            } else {
                linked.link().link().release();
                closed(linked.link(), reason, LinkLoss.UNTOLD);
            }
        } else if (phase instanceof Connecting || phase instanceof Preparing) {
            connector.stop();
            rest(reason);
        }
    }

    private void closed(Established link, DisconnectReason cause, LinkLoss loss) {
        DisconnectReason reason = phase instanceof Closing closing ? closing.reason() : cause;
        link.via().adapter().links().remove(this);
        loop.execute(linkEnd::tryEmitEmpty);
        listener.linkEnded();
        if (reason == DisconnectReason.LINK_LOST
                && (loss == LinkLoss.AUTHENTICATION
                        || (phase instanceof Discovering
                                && loop.since(link.since()).compareTo(AT_ONCE) < 0))) {
            bond.droppedAtOnce(link.via(), loss);
            reason = bond.isCertain() ? DisconnectReason.STALE_BOND : reason;
        }
        if (!shutDown && (phase instanceof Discovering || reason == DisconnectReason.DISCOVERY_FAILED)) {
            link.via().failed();
            enter(connecting());
            connector.failed(
                    reason == DisconnectReason.PAIRING_REFUSED
                            ? LinkFailures.insistsOnPairing()
                            : ConnectFailures.noTable(address.get(), loss));
            return;
        }
        telemetry.linkEnded(reason);
        if (reason == DisconnectReason.REDISCOVERY && !shutDown) {
            rediscover(link.via());
        } else {
            connector.stop();
            rest(reason);
            demandChanged();
        }
    }

    /** BlueZ drops its cache only together with the bond and any link, which are not ours to give up. */
    private void rediscover(Sighting via) {
        Mono<Void> dropCache = Mono.defer(() -> via.isPaired() || via.isConnected()
                ? Mono.empty()
                : radio.forget(new Peer(via.adapter().name(), address.get())));
        enter(new Preparing(loop.awaitEnd(dropCache.onErrorComplete(), this::connect, this::gaveUp)));
    }

    private void rest(DisconnectReason reason) {
        enter(new Down(reason));
        if (demand.holds.any() && !shutDown) {
            alarm.set(pauses.after(reason), this::demandChanged);
        }
    }

    private void enter(Phase next) {
        ConnectionView before = view();
        if (phase instanceof Preparing preparing) {
            preparing.call().dispose();
        }
        phase = next;
        alarm.cancel();
        if (next instanceof Down) {
            ownLinks.none(address.get());
        } else if (next instanceof Connecting && !choice.sightings().isConnected()) {
            ownLinks.connecting(address.get());
        }
        ConnectionView after = view();
        if (before.state() != after.state() || before.reason() != after.reason()) {
            listener.connectionChanged(after);
        }
    }
}
