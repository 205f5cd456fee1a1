package io.gattway.fleet.owners;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;

import io.gattway.device.LinkControl;
import io.gattway.fleet.leases.Terms;
import io.gattway.fleet.members.MemberList;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;

/**
 * Looks after the devices that this gateway owns. One whose link is wanted and does not come goes to a gateway that
 * could do clearly better, and one that nobody needs is released. A link that stands is moved only to the bond. Use it on the loop.
 */
public final class Roaming {

    private static final Logger log = LoggerFactory.getLogger(Roaming.class);

    /** Most links are made sooner, and need no search. */
    private static final Duration CONNECTING = ofSeconds(2);

    /** Some links come only at the third attempt or later. It doubles with each handover that has brought no link. */
    private static final Duration TENURE = ofSeconds(10);

    private static final int MAX_DOUBLINGS = 6;

    /** A gateway with the bond may have a lesser claim, and a search keeps all of them scanning. */
    private static final Duration BOND_SEARCHES = ofMinutes(5);

    /** A search goes on after the last caller has given up, or one with a short timeout would never be helped. */
    private static final Duration AFTERMATH = ofSeconds(10);

    /** A device that is used now and then stays where its table and its values are known. */
    private static final Duration LINGER = ofMinutes(1);

    private final Loop loop;
    private final MemberList members;
    private final Owners owners;
    private final LinkControl links;
    private final Searches searches;
    private final Predicate<DeviceAddress> isPairedElsewhere;
    private final Map<DeviceAddress, Owned> owned = new HashMap<>();
    private long handovers;

    private final class Owned {
        @Nullable
        Long bondSeen;

        long lastNeeded = loop.ticks();
        long lastContent = lastNeeded;

        @Nullable
        Long lastUnmet;

        final Disposable.Swap open = Disposables.swap();
    }

    public Roaming(
            Loop loop,
            MemberList members,
            Owners owners,
            LinkControl links,
            Searches searches,
            Predicate<DeviceAddress> isPairedElsewhere) {
        this.isPairedElsewhere = isPairedElsewhere;
        this.loop = loop;
        this.members = members;
        this.owners = owners;
        this.links = links;
        this.searches = searches;
    }

    /** How many devices have been passed to another gateway. */
    public long handovers() {
        return handovers;
    }

    /** The gateway has ended its links itself. */
    public void stop() {
        links.endAtDeath(Set.of());
    }

    public void review() {
        Set<DeviceAddress> devices = owners.leases().owned();
        List.copyOf(owned.keySet()).stream()
                .filter(device -> !devices.contains(device))
                .forEach(this::forget);
        links.endAtDeath(devices);
        boolean isAlone = members.online().isEmpty();
        devices.forEach(device -> review(device, owned.computeIfAbsent(device, first -> new Owned()), isAlone));
    }

    private void review(DeviceAddress device, Owned state, boolean isAlone) {
        owners.noteHold(device);
        LinkControl.Status status = links.statusOf(device);
        boolean isAttended = links.attended().contains(device);
        if (!status.atRest() || isAttended) {
            state.lastNeeded = loop.ticks();
        } else if (loop.since(state.lastNeeded).compareTo(LINGER) >= 0) {
            owners.leases().changeTerms(device, terms -> Terms.NONE);
            owners.leases().release(device);
        }
        if (status.usable()) {
            owners.leases().changeTerms(device, terms -> terms.withMoves(0));
        }
        if (isAlone || !mayDoBetter(device, state, status, isAttended)) {
            state.lastContent = loop.ticks();
            state.open.update(null);
        } else if (state.open.get() instanceof Searches.Search search) {
            if (!status.running()) {
                moveIfBetter(device, search, loop.since(state.lastContent));
            }
        } else if (loop.since(state.lastContent).compareTo(CONNECTING) >= 0) {
            state.open.update(searches.open(device));
        }
    }

    private boolean mayDoBetter(DeviceAddress device, Owned state, LinkControl.Status status, boolean isAttended) {
        boolean wasCalled = owners.takeCall(device);
        if (status.linked()) {
            state.lastUnmet = null;
            return isTimeToSeekBond(device, state);
        }
        // A poll that fails at once never shows as a wish for a link.
        if (status.wanted() || wasCalled || (isAttended && !owners.canConnect(device))) {
            state.lastUnmet = loop.ticks();
        }
        return state.lastUnmet != null && loop.since(state.lastUnmet).compareTo(AFTERMATH) < 0;
    }

    private boolean isTimeToSeekBond(DeviceAddress device, Owned state) {
        if (!isPairedElsewhere.test(device)
                || links.prospectOf(device)
                        .filter(own -> own.paired() || own.pinned())
                        .isPresent()) {
            state.bondSeen = null;
            return false;
        }
        state.bondSeen = Objects.requireNonNullElse(state.bondSeen, loop.ticks());
        return loop.since(state.bondSeen).toMillis() % BOND_SEARCHES.toMillis() < AFTERMATH.toMillis();
    }

    private void moveIfBetter(DeviceAddress device, Searches.Search search, Duration tried) {
        int moves = owners.leases().termsOf(device).moves();
        search.bestOther()
                .filter(other -> search.age().compareTo(Searches.LISTENING) >= 0)
                .filter(other -> search.own()
                        .map(other::advantageOver)
                        .orElse(Optional.of(Offer.Advantage.CERTAIN))
                        .filter(advantage -> tried.compareTo(tenure(advantage, moves)) >= 0)
                        .isPresent())
                .ifPresent(better -> {
                    log.info("{} passes to the gateway {}", device, better.gateway());
                    handovers++;
                    forget(device);
                    owners.leases().changeTerms(device, terms -> terms.withMoves(moves + 1));
                    owners.leases().handOver(device, better.gateway(), better.run());
                });
    }

    /** How long the owner tries before it gives way. */
    private static Duration tenure(Offer.Advantage advantage, int moves) {
        int doublings = switch (advantage) {
            case CERTAIN -> -1;
            case LIKELY -> moves - 1;
            case POSSIBLE -> moves;
        };
        return doublings < 0 ? Duration.ZERO : TENURE.multipliedBy(1L << Math.min(doublings, MAX_DOUBLINGS));
    }

    private void forget(DeviceAddress device) {
        requireNonNull(owned.remove(device)).open.dispose();
    }
}
