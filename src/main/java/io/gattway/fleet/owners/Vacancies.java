package io.gattway.fleet.owners;

import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;

import io.gattway.device.LinkControl;
import io.gattway.fleet.leases.LeaseTable;
import io.gattway.fleet.members.MemberList;
import io.gattway.gatt.DeviceAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes up the devices that need an owner though no call is waiting: those with a watch, and those whose link a client
 * had held on a gateway that is gone. Each gateway looks, and the best placed one takes the lease. Use it on the loop.
 */
public final class Vacancies {

    /** The best placed one may not know of the work, if that is declared only here. */
    private static final Duration DEFERENCE = ofSeconds(3);

    private final MemberList members;
    private final LeaseTable<DeviceAddress> leases;
    private final LinkControl links;
    private final Searches searches;
    private final Map<DeviceAddress, Searches.Search> open = new HashMap<>();

    public Vacancies(MemberList members, LeaseTable<DeviceAddress> leases, LinkControl links, Searches searches) {
        this.members = members;
        this.leases = leases;
        this.links = links;
        this.searches = searches;
    }

    public void review() {
        boolean isAlone = members.online().isEmpty();
        Set<DeviceAddress> vacant = Stream.concat(
                        links.attended().stream().filter(leases::isVacant), leases.orphans().stream())
                .filter(device -> isAlone || links.prospectOf(device).isPresent())
                .collect(Collectors.toCollection(TreeSet::new));
        List.copyOf(open.keySet()).stream()
                .filter(device -> !vacant.contains(device))
                .forEach(device -> requireNonNull(open.remove(device)).dispose());
        vacant.stream()
                .filter(device -> isAlone || isOwnTurn(open.computeIfAbsent(device, searches::open)))
                .forEach(device -> leases.acquire(device).onErrorComplete().subscribe());
    }

    private boolean isOwnTurn(Searches.Search search) {
        boolean isBest = search.best()
                .filter(best -> best.gateway().equals(members.name()))
                .isPresent();
        return search.age().compareTo(isBest ? Searches.LISTENING : DEFERENCE) >= 0;
    }
}
