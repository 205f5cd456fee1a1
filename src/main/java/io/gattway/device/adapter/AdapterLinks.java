package io.gattway.device.adapter;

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
public final class AdapterLinks {

    /** A link that takes up a place. */
    public interface Member {

        LinkState state();

        /** Whether it will be there for the taking once its present work is done. */
        boolean isUnheld();

        boolean isEvictable();

        long lastUsed();

        void evict();
    }

    /** A suspected limit may be wrong, and only an attempt beyond it can tell. */
    private static final Duration SUSPICION = ofMinutes(5);

    private final int configuredLimit;
    private final Runnable onChange;
    private final Set<Member> links = new LinkedHashSet<>();
    private final Set<Contender> needingRoom = new HashSet<>();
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

    public int size() {
        return links.size();
    }

    public void add(Member link) {
        links.add(link);
        if (size() > suspectedLimit) {
            suspicion.cancel();
        }
        onChange.run();
    }

    public void remove(Member link) {
        links.remove(link);
        onChange.run();
    }

    public void stackLinkChanged(boolean up) {
        stackLinks += up ? 1 : -1;
        linksMade += up ? 1 : 0;
    }

    /** Whether no program has a link here, over LE or Classic. */
    boolean isUnused() {
        return inController() == 0;
    }

    /** With those that are just coming up or going down, and those over Classic. */
    public int inController() {
        return Math.max(size(), stackLinks);
    }

    /** Grows with each link that the controller makes, for whichever program. */
    public int made() {
        return linksMade;
    }

    public boolean isAtConfiguredLimit() {
        return configuredLimit > 0 && size() >= configuredLimit;
    }

    public boolean isFull() {
        return isAtConfiguredLimit() || (suspicion.isSet() && size() >= suspectedLimit);
    }

    /** The controller has refused one more than it has now. */
    public void suspectFull() {
        suspectedLimit = size();
        suspicion.set(SUSPICION, onChange);
        onChange.run();
    }

    public void clearSuspicion() {
        suspicion.cancel();
        onChange.run();
    }

    /** Whether a link will be there for the taking once its present work is done. */
    public boolean hasUnheld() {
        return links.stream().anyMatch(Member::isUnheld);
    }

    /** Evicts the link that has been idle longest, unless enough are closing already for all who need room. */
    public void makeRoomFor(Contender attempt) {
        needingRoom.add(attempt);
        long closing = links.stream()
                .filter(link -> link.state() == LinkState.DISCONNECTING)
                .count();
        if (closing < needingRoom.size()) {
            links.stream()
                    .filter(Member::isEvictable)
                    .min(Comparator.comparingLong(Member::lastUsed))
                    .ifPresent(Member::evict);
        }
    }

    public void leave(Contender attempt) {
        needingRoom.remove(attempt);
    }
}
