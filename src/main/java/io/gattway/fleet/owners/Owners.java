package io.gattway.fleet.owners;

import static java.util.Objects.requireNonNull;

import io.gattway.device.LinkControl;
import io.gattway.device.LinkOwnership;
import io.gattway.fleet.leases.LeaseTable;
import io.gattway.fleet.members.MemberList;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Ties this gateway's links to the leases on their devices. Use it on the loop. */
public final class Owners implements LinkOwnership, LeaseTable.Listener<DeviceAddress> {

    private static final Logger log = LoggerFactory.getLogger(Owners.class);
    private static final LeaseTable.Keys<DeviceAddress> KEYS =
            new LeaseTable.Keys<>("gattway_owners", DeviceAddress::id, DeviceAddress::tryParse);

    private final MemberList members;
    private final LinkControl links;
    private final LeaseTable<DeviceAddress> leases;
    private final Set<DeviceAddress> called = new HashSet<>();
    private final Map<DeviceAddress, Sinks.Empty<Void>> losses = new HashMap<>();

    public Owners(Loop loop, MemberList members, LinkControl links) {
        this.members = members;
        this.links = links;
        this.leases = new LeaseTable<>(loop, KEYS, members, this);
    }

    public LeaseTable<DeviceAddress> leases() {
        return leases;
    }

    @Override
    public boolean owns(DeviceAddress device) {
        return leases.owns(device);
    }

    /** Its failures are those of {@link Moved}. */
    @Override
    public Mono<Void> obtain(DeviceAddress device) {
        return leases.acquire(device)
                .onErrorMap(GattException.class, Moved::marked)
                .flatMap(holder -> holder.equals(members.name()) ? Mono.empty() : Mono.error(Moved.to(holder)));
    }

    /**
     * Like {@link #obtain}, for a call. One that has come only for the lease is sent back if this gateway could not
     * connect, so that a better one is sought.
     *
     * @param isChosen whether a search has just found no better one
     */
    public Mono<Void> admit(DeviceAddress device, boolean isChosen) {
        if (isChosen
                || links.statusOf(device).linked()
                || links.statusOf(device).running()
                || canConnect(device)
                || members.online().isEmpty()) {
            return obtain(device).doOnSuccess(owned -> called.add(device));
        }
        leases.release(device);
        return Mono.error(Moved.away());
    }

    /** Whether a call has been admitted since this was last asked. */
    boolean takeCall(DeviceAddress device) {
        return called.remove(device);
    }

    /** A client may have taken or ended its hold on the link, which must outlive this gateway. */
    public void noteHold(DeviceAddress device) {
        leases.changeTerms(
                device, terms -> terms.withHeld(links.statusOf(device).heldByClient()));
    }

    @Override
    public Optional<Instant> lastRunOf(DeviceAddress device, String watch) {
        return Optional.ofNullable(leases.termsOf(device).runs().get(watch));
    }

    @Override
    public void noteRun(DeviceAddress device, String watch, @Nullable Instant at) {
        leases.changeTerms(device, terms -> terms.withRun(watch, at));
    }

    /** Completes when the device is no longer this gateway's. */
    public Mono<Void> whenLost(DeviceAddress device) {
        return owns(device)
                ? losses.computeIfAbsent(device, first -> Sinks.empty()).asMono()
                : Mono.empty();
    }

    @Override
    public void gained(DeviceAddress device, boolean held) {
        log.debug("This gateway owns {}", device);
        links.gained(device, held);
    }

    @Override
    public void lost(DeviceAddress device) {
        log.debug("This gateway no longer owns {}", device);
        called.remove(device);
        links.lost(device, Moved.away());
        // Pairing may have given the device another address since its streams were opened.
        List.copyOf(losses.keySet()).stream()
                .filter(address -> links.identityOf(address).equals(device))
                .forEach(address -> requireNonNull(losses.remove(address)).tryEmitEmpty());
    }

    boolean canConnect(DeviceAddress device) {
        return links.prospectOf(device).filter(prospect -> !prospect.full()).isPresent();
    }
}
