package io.gattway.device;

import static java.time.Duration.ofSeconds;

import io.gattway.device.ConnectAttempt.Opened;
import io.gattway.device.Phase.ClearingCache;
import io.gattway.device.Phase.Closing;
import io.gattway.device.Phase.Connecting;
import io.gattway.device.Phase.Discovering;
import io.gattway.device.Phase.Down;
import io.gattway.device.Phase.Established;
import io.gattway.device.Phase.Linked;
import io.gattway.device.Phase.Ready;
import io.gattway.device.Phase.Unsettled;
import io.gattway.device.Phase.Unusable;
import io.gattway.gatt.AttributeTable;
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
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** One device's link: opened on demand, brought back while it is held, and released when idle if it is our own. */
final class Connection implements Connector.Listener {

    /** A link that lasts longer was encrypted, if it had to be. */
    private static final Duration AT_ONCE = ofSeconds(5);

    private final Context context;
    private final Loop loop;
    private final Device device;
    private final Demand demand;
    private final Connector connector;
    private final BondWatch bond;
    private final ReconnectPauses pauses;
    /** Whatever the phase waits for: the next attempt, the table, or the end of the idle time. */
    private final Alarm alarm;

    private Phase phase = new Down(null);
    private Sinks.Empty<Void> linkEnd = Sinks.unsafe().empty();
    private long lastUsed;
    private boolean shutDown;

    Connection(Context context, Device device, BondWatch bond) {
        this.context = context;
        this.loop = context.loop();
        this.device = device;
        this.bond = bond;
        this.demand = new Demand(loop, this::demandChanged);
        this.connector = new Connector(context, device::address, device.adapterChoice(), demand, bond, this);
        this.pauses = new ReconnectPauses(loop, context.settings().links().maxBackoff());
        this.alarm = new Alarm(loop);
    }

    Leases holds() {
        return demand.holds;
    }

    Leases uses() {
        return demand.uses;
    }

    Leases lingerers() {
        return demand.lingerers;
    }

    LinkState state() {
        return phase.state();
    }

    ConnectionView view() {
        return phase.view(demand.holds.any());
    }

    Optional<Session> session() {
        return phase instanceof Ready ready ? Optional.of(ready.session()) : Optional.empty();
    }

    Optional<Sighting> via() {
        return phase instanceof Linked linked ? Optional.of(linked.link().via()) : Optional.empty();
    }

    /** Connects if need be, and keeps trying until cancelled unless that is hopeless. All who wait share the work. */
    Mono<Session> ready() {
        return Mono.create(waiter -> session().ifPresentOrElse(waiter::success, () -> demand.await(waiter)));
    }

    /** The failure for a caller whose deadline passed while it waited for the link. */
    GattException explainTimeout(Duration timeout) {
        return connector.explainTimeout(timeout);
    }

    /** A paired device that still demands pairing has lost its keys. */
    GattException blameBond(GattException failure) {
        if (failure.code() != ErrorCode.PAIRING_REQUIRED
                || via().filter(Sighting::isPaired).isEmpty()) {
            return failure;
        }
        GattException stale = BondWatch.staleBond(device.address());
        return failure.outcome().map(stale::with).orElse(stale);
    }

    boolean isWanted() {
        return demand.isBusy();
    }

    boolean isAtRest() {
        return phase instanceof Down && demand.isNone();
    }

    boolean wasDroppedOnPurpose() {
        return shutDown || phase.reason() == DisconnectReason.REQUESTED;
    }

    /** Whether the link will be there for the taking once its present work is done. */
    boolean isUnheld() {
        return phase instanceof Linked linked
                && (phase instanceof Closing || (linked.link().isOursAlone() && !demand.holds.any()));
    }

    boolean isEvictable() {
        return phase instanceof Ready && isUnheld() && !demand.isBusy();
    }

    long lastUsed() {
        return lastUsed;
    }

    void evict() {
        close(DisconnectReason.EVICTED);
    }

    /** Takes over the link that the stack has. */
    void adopt() {
        if (phase instanceof Down && !shutDown) {
            connect();
        }
    }

    void heard(Sighting by) {
        connector.heard(by);
    }

    void sightingsChanged() {
        if (phase instanceof Connecting) {
            demandChanged();
        }
    }

    /** Something has changed for the better, so a held link need not sit out its back-off. */
    void retryNow(Set<DisconnectReason> ifDownFor) {
        if (phase instanceof Down down && down.reason() != null && ifDownFor.contains(down.reason()) && alarm.isSet()) {
            alarm.cancel();
            demandChanged();
        }
    }

    void pinChanged() {
        if (phase instanceof Connecting
                || via().filter(via -> !device.sightings().allows(via.adapter()))
                        .isPresent()) {
            close(DisconnectReason.REPINNED);
        }
        retryNow(EnumSet.allOf(DisconnectReason.class));
        loop.execute(this::demandChanged);
        loop.execute(device::adoptLink);
    }

    /** Ends the link or the attempt, and fails those who wait for it. */
    void drop(GattException forWaiters) {
        demand.fail(forWaiters);
        close(DisconnectReason.REQUESTED);
    }

    void shutDown(GattException forWaiters) {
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
                    || device.adapterChoice()
                            .best()
                            .filter(Sighting::isConnected)
                            .isPresent()) {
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
        Duration idle = context.settings().links().idleTimeout();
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
        if (shutDown) {
            demand.fail(Gateway.shuttingDown());
            return;
        }
        try {
            device.adapterChoice().requireAdapter(device.address());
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
        boolean inherited = context.ownLinks().isInherited(device.address())
                && !opened.link().hasOtherSubscribers();
        if (inherited) {
            opened.link().reclaim();
        }
        var link = new Established(opened.link(), opened.via(), !opened.wasOpen() || inherited, loop.ticks());
        context.ownLinks().linked(device.address(), link.isOwn());
        link.via().adapter().links().add(this);
        linkEnd = Sinks.unsafe().empty();
        enter(new Discovering(link));
        awaitTable(link);
        loop.observe(link.link().events(), event -> {
            if (phase instanceof Linked linked && linked.link().equals(link)) {
                handle(event, link);
            }
        });
    }

    private void awaitTable(Established link) {
        alarm.set(
                context.settings().links().discoveryTimeout(),
                () -> distrust(
                        link,
                        DisconnectReason.DISCOVERY_FAILED,
                        ConnectFailures.noTableOnOthersLink(device.address())));
    }

    private void handle(LinkEvent event, Established link) {
        if (event instanceof LinkEvent.Notified packet) {
            device.feeds().notified(packet.handle(), packet.value());
        } else if (event instanceof LinkEvent.Closed closed) {
            closed(link, closed.reason(), closed.loss());
        } else if (event instanceof LinkEvent.Unsettled && phase instanceof Ready) {
            enter(new Unsettled(link));
            awaitTable(link);
            device.feeds().interrupted(LinkFailures.tableChanged());
        } else if (event instanceof LinkEvent.Discovered found && !(phase instanceof Closing)) {
            discovered(link, AttributeTable.of(device.address(), found.declarations()), found.doubtful());
        }
    }

    private void discovered(Established link, AttributeTable table, boolean doubtful) {
        bond.clear();
        if (!device.tables().believe(table, doubtful, link.since())) {
            distrust(link, DisconnectReason.REDISCOVERY, ConnectFailures.partialTableOnOthersLink(device.address()));
            return;
        }
        if (phase instanceof Discovering) {
            context.telemetry().connectEnded(null);
        }
        link.via().connected();
        connector.stop();
        var session = new Session(link.link(), table, linkEnd.asMono());
        enter(new Ready(link, session));
        device.contact().tableStands(session);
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

    /** The one place where a link is ended. One that another program has or uses is only let go of, unless a client asks. */
    private void close(DisconnectReason reason) {
        if (phase instanceof Linked linked && !(phase instanceof Closing)) {
            enter(new Closing(linked.link(), reason));
            device.feeds().linkEnded();
            if (linked.link().isOursAlone() || reason == DisconnectReason.REQUESTED) {
                linked.link().link().disconnect();
            } else {
                linked.link().link().release();
                closed(linked.link(), reason, LinkLoss.UNTOLD);
            }
        } else if (phase instanceof Connecting || phase instanceof ClearingCache) {
            connector.stop();
            rest(reason);
        }
    }

    private void closed(Established link, DisconnectReason cause, LinkLoss loss) {
        DisconnectReason reason = phase instanceof Closing closing ? closing.reason() : cause;
        link.via().adapter().links().remove(this);
        loop.execute(linkEnd::tryEmitEmpty);
        device.feeds().linkEnded();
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
                            : ConnectFailures.noTable(device.address(), loss));
            return;
        }
        context.telemetry().linkEnded(reason);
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
                : context.radio().forget(new Peer(via.adapter().name(), device.address())));
        enter(new ClearingCache(loop.awaitEnd(dropCache.onErrorComplete(), this::connect, this::gaveUp)));
    }

    private void rest(DisconnectReason reason) {
        enter(new Down(reason));
        if (demand.holds.any() && !shutDown) {
            alarm.set(pauses.after(reason), this::demandChanged);
        }
    }

    private void enter(Phase next) {
        ConnectionView before = view();
        if (phase instanceof ClearingCache clearing) {
            clearing.call().dispose();
        }
        phase = next;
        alarm.cancel();
        if (next instanceof Down) {
            context.ownLinks().none(device.address());
        } else if (next instanceof Connecting && !device.sightings().isConnected()) {
            context.ownLinks().connecting(device.address());
        }
        ConnectionView after = view();
        if (before.state() != after.state() || before.reason() != after.reason()) {
            device.contact().connectionChanged(after);
        }
    }
}
