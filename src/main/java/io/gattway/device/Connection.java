package io.gattway.device;

import io.gattway.device.Dialler.Dialled;
import io.gattway.device.Phase.Closing;
import io.gattway.device.Phase.Dialling;
import io.gattway.device.Phase.Discovering;
import io.gattway.device.Phase.Down;
import io.gattway.device.Phase.Linked;
import io.gattway.device.Phase.Ready;
import io.gattway.device.Phase.Unsettled;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Text;
import io.gattway.loop.Alarm;
import io.gattway.loop.Leases;
import io.gattway.loop.Loop;
import io.gattway.radio.LinkEvent;
import io.gattway.radio.LinkFailures;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** One device's link: opened on demand, brought back while it is held, and released when idle. */
final class Connection {

    private final Context context;
    private final Loop loop;
    private final Device device;
    private final Dialler dialler;
    private final Demand demand;
    private final Retries retries;
    private final BondWatch bond;
    /** Whatever the phase waits for: the next attempt, the table, or the end of the idle time. */
    private final Alarm alarm;

    private Phase phase = new Down(null);
    private Sinks.Empty<Void> linkEnd = Sinks.unsafe().empty();
    private long lastUsed;
    private boolean shutDown;

    Connection(Context context, Device device, Dialler dialler, BondWatch bond) {
        this.context = context;
        this.loop = context.loop();
        this.device = device;
        this.dialler = dialler;
        this.demand = new Demand(loop, this::demandChanged);
        this.retries = new Retries(context);
        this.bond = bond;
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
        return phase instanceof Linked linked ? Optional.of(linked.dialled().via()) : Optional.empty();
    }

    /** Connects if need be. All who wait share one attempt, and fail together. */
    Mono<Session> ready() {
        return Mono.create(waiter -> session().ifPresentOrElse(waiter::success, () -> demand.await(waiter)));
    }

    /** The failure for a caller whose deadline passed while it waited for the link. */
    GattException explainTimeout(Duration timeout) {
        return phase instanceof Dialling && !dialler.isInSight()
                ? dialler.notFound(timeout)
                : ErrorCode.TIMEOUT.because(
                        "%s was still connecting after %s. Check that it is in range, or allow more with timeout=."
                                .formatted(device.address(), Text.of(timeout)));
    }

    boolean isWanted() {
        return demand.isBusy();
    }

    boolean isAtRest() {
        return phase instanceof Down && demand.isNone();
    }

    boolean wasDroppedOnPurpose() {
        return shutDown || view().reason() == DisconnectReason.REQUESTED;
    }

    /** Whether the link will be there for the taking once its present work is done. */
    boolean isUnheld() {
        return phase instanceof Linked linked
                && (phase instanceof Closing
                        || !(demand.holds.any() || linked.dialled().adopted()));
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

    /** Takes over a link that the stack already has. */
    void adopt() {
        if (phase instanceof Down && !shutDown) {
            dial(Duration.ZERO);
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
        if (phase instanceof Dialling
                || via().filter(via -> !device.sightings().allows(via.adapter()))
                        .isPresent()) {
            close(DisconnectReason.REPINNED);
        }
        retryNow(EnumSet.allOf(DisconnectReason.class));
        loop.execute(this::demandChanged);
    }

    /** Ends the link or the attempt, and fails those who wait for it. */
    void drop(GattException forWaiters) {
        demand.fail(forWaiters);
        close(DisconnectReason.REQUESTED);
    }

    /** Links that were there before us stay, as another program may be using them. */
    void shutDown(GattException forWaiters) {
        shutDown = true;
        demand.fail(forWaiters);
        if (phase instanceof Linked linked && linked.dialled().adopted()) {
            enter(new Down(DisconnectReason.SHUTDOWN));
        } else {
            close(DisconnectReason.SHUTDOWN);
        }
    }

    private void demandChanged() {
        if (phase instanceof Down) {
            if (demand.hasWaiters() || (demand.holds.any() && !alarm.isSet())) {
                retries.beginRound();
                dial(Duration.ZERO);
            }
        } else if (phase instanceof Dialling
                && !demand.wantsLink()
                && !device.sightings().isLinked()) {
            close(DisconnectReason.IDLE);
        } else if (phase instanceof Ready ready) {
            lastUsed = loop.ticks();
            if (demand.isNone() && !ready.dialled().adopted()) {
                alarm.set(context.settings().links().idleTimeout(), this::closeIfIdle);
            } else {
                alarm.cancel();
            }
        }
    }

    private void closeIfIdle() {
        if (demand.isNone()) {
            close(DisconnectReason.IDLE);
        }
    }

    private void dial(Duration delay) {
        if (shutDown) {
            demand.fail(Gateway.shuttingDown());
            return;
        }
        try {
            dialler.requireAdapter();
        } catch (GattException noAdapter) {
            giveUp(noAdapter, DisconnectReason.ADAPTER_UNAVAILABLE);
            return;
        }
        Disposable.Swap attempt = Disposables.swap();
        enter(new Dialling(attempt));
        attempt.update(loop.delay(delay)
                .then(dialler.dial(demand::hasWaiters))
                .subscribe(this::linked, failure -> attemptFailed(GattException.from(failure))));
    }

    private void linked(Dialled dialled) {
        dialled.via().adapter().links().add(this);
        bond.linked();
        linkEnd = Sinks.unsafe().empty();
        enter(new Discovering(dialled));
        awaitTable();
        loop.observe(dialled.link().events(), event -> {
            if (phase instanceof Linked linked && linked.dialled().equals(dialled)) {
                handle(event, dialled);
            }
        });
    }

    private void awaitTable() {
        alarm.set(context.settings().links().discoveryTimeout(), () -> close(DisconnectReason.DISCOVERY_FAILED));
    }

    private void handle(LinkEvent event, Dialled dialled) {
        if (event instanceof LinkEvent.Notified packet) {
            bond.clear();
            device.feeds().notified(packet.handle(), packet.value());
        } else if (event instanceof LinkEvent.Closed closed) {
            closed(dialled, closed.reason());
        } else if (event instanceof LinkEvent.Unsettled && phase instanceof Ready) {
            enter(new Unsettled(dialled));
            awaitTable();
            device.feeds().interrupted(LinkFailures.tableChanged());
        } else if (event instanceof LinkEvent.Discovered found && !(phase instanceof Closing)) {
            discovered(dialled, AttributeTable.of(device.address(), found.declarations()), found.doubtful());
        }
    }

    private void discovered(Dialled dialled, AttributeTable table, boolean doubtful) {
        if (!device.tables().believe(table, doubtful)) {
            close(DisconnectReason.REDISCOVERY);
            return;
        }
        if (phase instanceof Discovering) {
            context.telemetry().connectEnded(null);
            dialled.via().connected();
            retries.connected();
        }
        var session = new Session(dialled.link(), table, linkEnd.asMono());
        enter(new Ready(dialled, session));
        device.contact().tableStands(session);
        demand.satisfy(session);
        demandChanged();
    }

    private void close(DisconnectReason reason) {
        if (phase instanceof Dialling dialling) {
            dialling.attempt().dispose();
            rest(reason);
        } else if (phase instanceof Linked linked && !(phase instanceof Closing)) {
            enter(new Closing(linked.dialled(), reason));
            device.feeds().linkEnded();
            linked.dialled().link().disconnect();
        }
    }

    private void closed(Dialled dialled, DisconnectReason cause) {
        DisconnectReason reason = phase instanceof Closing closing ? closing.reason() : cause;
        dialled.via().adapter().links().remove(this);
        loop.execute(linkEnd::tryEmitEmpty);
        device.feeds().linkEnded();
        if (reason == DisconnectReason.LINK_LOST) {
            bond.lost();
            reason = bond.isSuspect() ? DisconnectReason.STALE_BOND : reason;
        } else {
            bond.clear();
        }
        if (phase instanceof Discovering || reason == DisconnectReason.DISCOVERY_FAILED) {
            dialled.via().failed();
            attemptFailed(dialler.endedEarly(reason));
            return;
        }
        context.telemetry().linkEnded(reason);
        if (reason == DisconnectReason.REDISCOVERY && !shutDown) {
            rediscover(dialled.via());
        } else {
            rest(reason);
            demandChanged();
        }
    }

    private void rediscover(Sighting via) {
        Disposable.Swap attempt = Disposables.swap();
        enter(new Dialling(attempt));

        attempt.update(loop.awaitEnd(dialler.dropCache(via), () -> dial(Duration.ZERO), this::attemptFailed));
    }

    private void attemptFailed(GattException cause) {
        GattException failure = bond.blame(cause);
        context.telemetry().connectEnded(failure.code());
        Optional<Duration> pause =
                failure.isTransient() && demand.wantsLink() && !shutDown ? retries.nextInRound() : Optional.empty();
        pause.ifPresentOrElse(this::dial, () -> giveUp(failure, Dialler.reasonFor(failure)));
    }

    private void giveUp(GattException failure, DisconnectReason reason) {
        rest(reason);
        demand.fail(failure);
    }

    private void rest(DisconnectReason reason) {
        enter(new Down(reason));
        if (demand.holds.any() && !shutDown) {
            alarm.set(retries.beforeNextRound(), this::demandChanged);
        }
    }

    private void enter(Phase next) {
        ConnectionView before = view();
        phase = next;
        alarm.cancel();
        ConnectionView after = view();
        if (before.state() != after.state() || before.reason() != after.reason()) {
            device.contact().connectionChanged(after);
        }
    }
}
