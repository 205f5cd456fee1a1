package io.gattway.device;

import static java.time.Duration.ofMinutes;

import io.gattway.gatt.LinkState;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;

/** The links on one adapter, and how many it can have: as many as is configured, or as it has seemed to take. */
final class AdapterLinks {

    /** A suspected limit may be wrong, and only an attempt beyond it can tell. */
    private static final Duration SUSPICION = ofMinutes(5);

    private final int configuredLimit;
    private final Runnable onChange;
    private final Set<Connection> links = new LinkedHashSet<>();
    private final Set<ConnectAttempt> needingRoom = new HashSet<>();
    private final Alarm suspicion;

    private int suspectedLimit;
    private int stackLinks;
    private int linksMade;

    /** A limit of 0 is none. {@code onChange} is told when there may be more room, or less. */
    AdapterLinks(Loop loop, int configuredLimit, Runnable onChange) {
        this.configuredLimit = configuredLimit;
        this.onChange = onChange;
        this.suspicion = new Alarm(loop);
    }

    int size() {
        return links.size();
    }

    void add(Connection link) {
        links.add(link);
        if (size() > suspectedLimit) {
            suspicion.cancel();
        }
        onChange.run();
    }

    void remove(Connection link) {
        links.remove(link);
        onChange.run();
    }

    void stackLinkChanged(boolean up) {
        stackLinks += up ? 1 : -1;
        linksMade += up ? 1 : 0;
    }

    /** Whether no program has a link here, over LE or Classic. */
    boolean isUnused() {
        return inController() == 0;
    }

    /** With those that are just coming up or going down, and those over Classic. */
    int inController() {
        return Math.max(size(), stackLinks);
    }

    /** Grows with each link that the controller makes, for whichever program. */
    int made() {
        return linksMade;
    }

    boolean isAtConfiguredLimit() {
        return configuredLimit > 0 && size() >= configuredLimit;
    }

    boolean isFull() {
        return isAtConfiguredLimit() || (suspicion.isSet() && size() >= suspectedLimit);
    }

    /** The controller has refused one more than it has now. */
    void suspectFull() {
        suspectedLimit = size();
        suspicion.set(SUSPICION, onChange);
        onChange.run();
    }

    void clearSuspicion() {
        suspicion.cancel();
        onChange.run();
    }

    /** Whether a link will be there for the taking once its present work is done. */
    boolean hasUnheld() {
        return links.stream().anyMatch(Connection::isUnheld);
    }

    /** Evicts the link that has been idle longest, unless enough are closing already for all who need room. */
    void makeRoomFor(ConnectAttempt attempt) {
        needingRoom.add(attempt);
        long closing = links.stream()
                .filter(link -> link.state() == LinkState.DISCONNECTING)
                .count();
        if (closing < needingRoom.size()) {
            links.stream()
                    .filter(Connection::isEvictable)
                    .min(Comparator.comparingLong(Connection::lastUsed))
                    .ifPresent(Connection::evict);
        }
    }

    void leave(ConnectAttempt attempt) {
        needingRoom.remove(attempt);
    }
}
