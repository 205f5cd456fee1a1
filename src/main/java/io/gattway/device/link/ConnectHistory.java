package io.gattway.device.link;

import static java.time.Duration.ofSeconds;

import io.gattway.device.adapter.Adapter;
import io.gattway.device.adapter.AdapterLinks;
import io.gattway.device.scan.Sighting;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.radio.ConnectFault;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What has gone wrong since a device's link was first wanted or last stood, and what that points to. */
final class ConnectHistory {

    /** Linux 6.1 waits no longer for the advertisement that it would connect on. */
    private static final Duration OLD_KERNEL_LIMIT = ofSeconds(4);

    private static final Duration OLD_KERNEL_GAVE_UP = OLD_KERNEL_LIMIT.plusSeconds(2);
    private static final Duration SILENCE = ofSeconds(3);
    /** For so long after the last sign of the device, a scan watches over its connect. */
    private static final Duration FRESH = ofSeconds(15);
    /** Controllers that take a single link are rare, and devices that take none are common. */
    private static final int FEWEST_LINKS_WHEN_FULL = 2;

    /** One of them was in a turn alone. */
    private static final int REFUSALS_FOR_FULL = 3;

    private static final Duration NO_ROOM = ofSeconds(30);

    private final Loop loop;
    private final DeviceAddress device;
    private final StaleBondDetector bond;

    private final Map<Adapter, Long> lastHeard = new HashMap<>();

    /** The shortest time between two of its advertisements. */
    private @Nullable Duration interval;

    private long lastSign;
    private @Nullable Long failingSince;
    private long lastFailedAt;
    private boolean busyAlone;
    private int failures;
    private int refusals;
    private int refusalsForTurn = 2;
    private @Nullable GattException lastFailure;
    private @Nullable Adapter blamed;
    private int linksWhenBlamed;
    private boolean hadRoom;

    ConnectHistory(Loop loop, DeviceAddress device, StaleBondDetector bond) {
        this.loop = loop;
        this.device = device;
        this.bond = bond;
        this.lastSign = loop.ticks();
    }

    int failures() {
        return failures;
    }

    Optional<GattException> lastFailure() {
        return Optional.ofNullable(lastFailure);
    }

    boolean isFresh() {
        return loop.since(lastSign).compareTo(FRESH) < 0;
    }

    /** Whether there is no sign of the device, and no other reason for the lack of a link. */
    boolean isAway() {
        return !isFresh() && !isLimitReached();
    }

    /** Whether attempts have done nothing but fail for so long. */
    boolean hasFailedFor(Duration time) {
        return failingSince != null && loop.since(failingSince).compareTo(time) >= 0;
    }

    /** Whether another connect would be in vain for now. A limit that is not configured may be a mistake. */
    boolean foundNoRoom(boolean configured) {
        return isLimitReached()
                && (configured
                        || (refusals > REFUSALS_FOR_FULL
                                && loop.since(lastFailedAt).compareTo(NO_ROOM) < 0));
    }

    private boolean isLimitReached() {
        return lastFailure != null && lastFailure.code() == ErrorCode.LIMIT_REACHED;
    }

    void heard(Adapter by) {
        lastSign = loop.ticks();
        Long before = lastHeard.put(by, lastSign);
        if (before != null && (interval == null || loop.since(before).compareTo(interval) < 0)) {
            interval = loop.since(before);
        }
    }

    void failed(GattException failure) {
        failures++;
        lastFailedAt = loop.ticks();
        // A lack of room is no fault of the device.
        if (failure.code() == ErrorCode.LIMIT_REACHED) {
            failingSince = null;
        } else if (failingSince == null) {
            failingSince = lastFailedAt;
        }
        lastFailure = failure;
        lastSign = loop.ticks();
    }

    /** A device that has been away starts with a clean record, so that its next waking is not missed. */
    void wentAway() {
        failures = 0;
        failingSince = null;
        busyAlone = false;
        refusals = 0;
        refusalsForTurn = 2;
        lastFailure = null;
    }

    /** Some controllers connect only with no scan and no other connect. Trying that disturbs all, so it grows rare. */
    boolean wantsTurn() {
        return refusals >= refusalsForTurn;
    }

    void tookTurn() {
        refusalsForTurn = Math.max(refusalsForTurn, 2 * refusals);
    }

    /** Takes the radio's failure of a connect, and gives the one for callers. */
    GattException refused(PendingConnect connect, GattException marked) {
        Sighting via = connect.via();
        ConnectFault fault = ConnectFault.of(marked).orElse(null);
        GattException failure = ConnectFault.removeFrom(marked);
        via.failed();
        if (fault instanceof ConnectFault.Dropped dropped) {
            bond.droppedAtOnce(via, dropped.loss());
        } else if (fault instanceof ConnectFault.Busy) {
            // Another program's connect is in the way, if being alone does not help. That is no fault of the device.
            busyAlone |= connect.wasAlone();
            refusals += busyAlone ? 0 : 1;
            failingSince = null;
        } else if (fault instanceof ConnectFault.Refused) {
            // A controller refuses at once, or on hearing the device. After a silence, Linux has waited in vain.
            boolean atOnce = !connect.isOlderThan(SILENCE);
            if (via.wasHeardWithin(SILENCE) || (atOnce && isLimitReached())) {
                refusals++;
                return blameAdapter(via.adapter(), failure);
            }
            refusals += atOnce ? 1 : 0;
            if (interval != null
                    && interval.compareTo(OLD_KERNEL_LIMIT) > 0
                    && via.wasHeardWithin(OLD_KERNEL_GAVE_UP)) {
                return ConnectFailures.advertisesTooSlowly(device, interval).asTransient();
            }
        }
        return failure;
    }

    /** The failure of a connect that came to nothing though the device went on advertising. */
    GattException stalled(Sighting via) {
        via.failed();
        refusals++;
        return blameAdapter(
                via.adapter(),
                ConnectFailures.notConnecting(device, via.adapter()).asTransient());
    }

    /** BlueZ never says that a controller is full. It is taken to be, until a connect fails with fewer links too. */
    private GattException blameAdapter(Adapter adapter, GattException otherwise) {
        AdapterLinks links = adapter.links();
        if (!hadRoom && adapter.equals(blamed) && links.inController() < linksWhenBlamed) {
            hadRoom = true;
            links.clearSuspicion();
        }
        if (hadRoom || links.size() == 0) {
            return otherwise;
        }
        blamed = adapter;
        linksWhenBlamed = links.inController();
        links.suspectFull();
        return links.size() < FEWEST_LINKS_WHEN_FULL
                ? otherwise.adding("Or else the controller is full with its one link.")
                : ConnectFailures.controllerFull(device, adapter).asTransient();
    }
}
