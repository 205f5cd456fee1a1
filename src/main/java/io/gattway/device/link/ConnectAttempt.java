package io.gattway.device.link;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.device.adapter.Adapter;
import io.gattway.device.adapter.AdapterLinks;
import io.gattway.device.adapter.AdapterPool;
import io.gattway.device.scan.Sighting;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.radio.ConnectFault;
import io.gattway.radio.Link;
import io.gattway.radio.Peer;
import io.gattway.radio.Radio;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/**
 * One try at a link: it finds the device, chooses an adapter, makes room there, and keeps a connect
 * pending. It waits for a device that is away for as long as it takes, and fails only on a fault.
 */
final class ConnectAttempt implements ConnectAttempts.Member {

    /** An open link, and whether it was there before we asked. */
    record Opened(Link link, Sighting via, boolean wasOpen) {}

    /** The connection for which it is made. */
    interface Owner {
        DeviceAddress address();

        /** Whether a caller is waiting, rather than a held link coming back. */
        boolean isUrgent();

        void opened(Opened link);

        void failed(GattException failure);
    }

    /** Each takes one of the bus's 100 calls. Beyond the first bound, a scan says whose connect is worth one. */
    private static final int MAX_PENDING_UNHEARD = 32;

    private static final int MAX_PENDING = 64;

    private static final Duration JUST_HEARD = ofSeconds(2);
    /** Most connects are done by then, and need no scan to watch over them. */
    private static final Duration UNWATCHED = ofSeconds(1);
    /** The other adapters' reports of the same advertisement are right behind the first. */
    private static final Duration OTHER_REPORTS = ofMillis(50);

    /** Longer than Linux waits for a device that it has heard. */
    private static final Duration AWAY = ofSeconds(25);

    private static final Duration SECOND_OPINION = ofSeconds(2);
    private static final Duration KEEN_REVIEW = ofMillis(250);
    private static final Duration DORMANT_REVIEW = ofSeconds(2);

    private final Loop loop;
    private final Radio radio;
    private final ConnectAttempts attempts;
    private final AdapterPool pool;
    private final AdapterChoice choice;
    private final ConnectHistory history;
    private final Owner owner;
    private final Alarm pause;
    private final Alarm nextReview;

    private long startedAt;
    private @Nullable Long foundAt;
    private @Nullable Adapter waitingAt;
    private @Nullable PendingConnect pending;
    private @Nullable Disposable scan;
    private boolean ended;

    ConnectAttempt(
            Loop loop,
            Radio radio,
            ConnectAttempts attempts,
            AdapterChoice choice,
            ConnectHistory history,
            Owner owner) {
        this.loop = loop;
        this.radio = radio;
        this.attempts = attempts;
        this.pool = choice.pool();
        this.choice = choice;
        this.history = history;
        this.owner = owner;
        this.pause = new Alarm(loop);
        this.nextReview = new Alarm(loop);
    }

    /** A link that the stack has is taken at once, whatever the delay. */
    void start(Duration delay) {
        attempts.add(this);
        startedAt = loop.ticks();
        pause.set(delay, this::review);
    }

    void cancel() {
        ended = true;
        pause.cancel();
        nextReview.cancel();
        withdraw();
        setScanning(false);
        attempts.remove(this);
    }

    @Override
    public boolean isUrgent() {
        return owner.isUrgent();
    }

    void heard(Sighting by) {
        history.heard(by.adapter());
        if (pending != null) {
            pending.heard(by);
        }
        review();
    }

    @Override
    public void review() {
        if (ended) {
            return;
        }
        try {
            choice.requireAdapter(owner.address());
            if (history.isAway() && loop.since(startedAt).compareTo(AWAY) >= 0) {
                history.wentAway();
            }
            if (pending != null) {
                supervise(pending);
            }
            if (pending == null) {
                choice.best().ifPresent(this::connectIfDue);
            }
        } catch (GattException failure) {
            cancel();
            owner.failed(failure);
            return;
        }
        // The radio may have handed over a link at once.
        if (!ended) {
            keepWatch();
        }
    }

    private void keepWatch() {
        boolean keen = isUrgent() || history.isFresh();
        setScanning(needsScan(keen));
        nextReview.set(isGatheringReports() ? OTHER_REPORTS : keen ? KEEN_REVIEW : DORMANT_REVIEW, this::review);
    }

    private void supervise(PendingConnect connect) {
        Sighting via = connect.via();
        if (connect.isStalled()) {
            throw history.stalled(via);
        }
        boolean displaced = via.adapter().gate().displaces(this) && !via.isConnected();
        if (connect.isOutOfRange()) {
            via.lostRange();
            withdraw();
        } else if (connect.hasExpired() || (displaced && connect.wasAlone())) {
            history.wentAway();
            withdraw();
        } else if (displaced || connect.hasRoomChanged() || !via.adapter().isUsable()) {
            withdraw();
        }
    }

    private void connectIfDue(Sighting via) {
        if (foundAt == null) {
            foundAt = loop.ticks();
        }
        if (!via.adapter().equals(waitingAt)) {
            withdraw();
            waitingAt = via.adapter();
        }
        boolean due = via.isLinked()
                || (!pause.isSet()
                        && (via.isConnected()
                                || (!awaitsOtherAdapters(via)
                                        && hasRoom(via)
                                        && hasBusCall(via)
                                        && via.adapter().gate().enter(this, history.wantsTurn()))));
        if (due) {
            connect(via);
        }
    }

    private boolean isGatheringReports() {
        return pending == null && foundAt != null && loop.since(foundAt).compareTo(OTHER_REPORTS) < 0;
    }

    private boolean awaitsOtherAdapters(Sighting via) {
        boolean doubtful = via.recentFailures() > 0 || via.adapter().links().isFull();
        return !choice.isKnownEverywhere()
                && (doubtful ? loop.since(startedAt).compareTo(SECOND_OPINION) < 0 : isGatheringReports());
    }

    private boolean hasRoom(Sighting via) {
        AdapterLinks links = via.adapter().links();
        if (!links.isFull()) {
            return true;
        }
        if (waitsForHeldLinks(via)) {
            return false;
        }
        if (!links.hasUnheld()) {
            if (links.isAtConfiguredLimit()) {
                throw ConnectFailures.allHeld(via.adapter());
            }
            // The limit is only suspected.
            return true;
        }
        // No link is ended for a held device that may not even be there.
        if (isUrgent() || via.wasHeardWithin(JUST_HEARD)) {
            links.makeRoomFor(this);
        } else {
            links.leave(this);
        }
        return false;
    }

    /** A held device that has been told that there is no room asks again when a link ends, and seldom otherwise. */
    private boolean waitsForHeldLinks(Sighting via) {
        AdapterLinks links = via.adapter().links();
        return !isUrgent() && links.isFull() && !links.hasUnheld() && history.foundNoRoom(links.isAtConfiguredLimit());
    }

    private boolean hasBusCall(Sighting via) {
        return pool.pendingConnects() < (via.wasHeardWithin(JUST_HEARD) ? MAX_PENDING : MAX_PENDING_UNHEARD);
    }

    private void connect(Sighting via) {
        Adapter adapter = via.adapter();
        boolean wasLinked = via.isLinked();
        var connect = new PendingConnect(loop, via, adapter.gate().isAlone(this));
        pending = connect;
        adapter.links().leave(this);
        Mono<Link> call = Mono.defer(() -> radio.connect(new Peer(adapter.name(), owner.address())));
        if (connect.wasAlone()) {
            history.tookTurn();
            call = adapter.scan().pausedFor(call);
        }
        // The link is handed on at once: a cancellation in between would leave it open with no owner.
        connect.call()
                .update(call.subscribe(
                        link -> {
                            pending = null;
                            cancel();
                            owner.opened(new Opened(link, via, wasLinked || link.wasOpen()));
                        },
                        failure -> loop.execute(() -> failed(connect, GattException.from(failure)))));
    }

    private void failed(PendingConnect connect, GattException failure) {
        if (!connect.equals(pending)) {
            return;
        }
        withdraw();
        if (ConnectFault.of(failure).orElse(null) instanceof ConnectFault.Unanswered) {
            history.wentAway();
            review();
        } else if (failure.code() == ErrorCode.DEVICE_NOT_FOUND) {
            pause.set(KEEN_REVIEW, this::review);
        } else {
            cancel();
            owner.failed(history.refused(connect, failure));
        }
    }

    private void withdraw() {
        if (pending != null) {
            pending.call().dispose();
            pending = null;
        }
        if (waitingAt != null) {
            waitingAt.gate().leave(this);
            waitingAt.links().leave(this);
            waitingAt = null;
        }
    }

    /** A pending connect needs no scan. One runs only while what it hears could change our mind. */
    private boolean needsScan(boolean keen) {
        if (pending == null) {
            return choice.candidates().size() > 1
                    || choice.best().filter(this::waitsForHeldLinks).isEmpty();
        }
        boolean couldChange = keen
                || choice.candidates().size() > 1
                || pending.via().adapter().links().hasUnheld();
        return couldChange && !pending.via().isConnected() && pending.isOlderThan(UNWATCHED);
    }

    private void setScanning(boolean wanted) {
        if (wanted && scan == null) {
            scan = pool.scanUsers().take();
        } else if (!wanted && scan != null) {
            scan.dispose();
            scan = null;
        }
    }
}
