package io.gattway.fleet.owners;

import io.gattway.device.LinkProspect;
import io.gattway.gatt.DeviceAddress;
import java.util.Comparator;
import java.util.SplittableRandom;

/** What one start of a gateway says it could do for a device. */
record Offer(String gateway, String run, DeviceAddress device, LinkProspect prospect) {

    /** A signal wavers, so a device moves only for a clear gain. */
    private static final int LEAD_DECIBELS = 10;

    /** What counts before any signal. A bond works only where it was made, so it comes before range. */
    private static final Comparator<Offer> BY_STANDING = Comparator.comparing(
            Offer::prospect,
            Comparator.comparing(LinkProspect::pinned)
                    .thenComparing(LinkProspect::attends)
                    .thenComparing(LinkProspect::linked)
                    .thenComparing(LinkProspect::paired)
                    .thenComparing(LinkProspect::heard)
                    .thenComparing(prospect -> !prospect.full()));

    /** Every gateway breaks a tie in the same way, and not for all devices in favour of the same one. */
    static final Comparator<Offer> PREFERENCE = BY_STANDING
            .thenComparingInt((Offer offer) -> offer.prospect().score())
            .thenComparingLong(offer ->
                    new SplittableRandom(offer.device().bits() ^ offer.gateway().hashCode()).nextLong());

    /** Whether no signal could outweigh it. */
    boolean isDecisive() {
        return prospect.pinned() || prospect.linked() || prospect.paired();
    }

    boolean isWorthTelling() {
        return isDecisive() || prospect.heard();
    }

    boolean clearlyBeats(Offer other) {
        int standing = BY_STANDING.compare(this, other);
        return standing > 0
                || (standing == 0 && prospect.heard() && prospect.score() - other.prospect.score() >= LEAD_DECIBELS);
    }
}
