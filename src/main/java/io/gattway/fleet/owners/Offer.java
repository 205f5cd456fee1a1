package io.gattway.fleet.owners;

import static java.time.Duration.ofSeconds;

import io.gattway.device.LinkProspect;
import io.gattway.gatt.DeviceAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** What one start of a gateway says it could do for a device. */
record Offer(String gateway, String run, DeviceAddress device, LinkProspect prospect) {

    /** A signal wavers, so a device moves only for a clear gain. */
    private static final int LEAD_DECIBELS = 10;

    private static final Duration SHORTEST_MISS = ofSeconds(1);
    private static final Duration LONGEST_MISS = ofSeconds(30);

    /** What counts whoever hears the device. A bond works only where it was made. */
    private static final Comparator<Offer> BY_STANDING = Comparator.comparing(
            Offer::prospect,
            Comparator.comparing(LinkProspect::pinned)
                    .thenComparing(LinkProspect::attends)
                    .thenComparing(LinkProspect::paired)
                    .thenComparing(LinkProspect::linked));

    /** Every gateway breaks a tie in the same way, and not for all devices in favour of the same one. */
    static final Comparator<Offer> PREFERENCE = BY_STANDING
            .thenComparing(offer -> offer.prospect().heard())
            .thenComparing(offer -> !offer.prospect().full())
            .thenComparingInt(offer -> offer.prospect().score())
            .thenComparingLong(offer ->
                    new SplittableRandom(offer.device().bits() ^ offer.gateway().hashCode()).nextLong());

    /** Whether no signal could outweigh it. */
    boolean isDecisive() {
        return prospect.pinned() || prospect.linked() || prospect.paired();
    }

    boolean isWorthTelling() {
        return isDecisive() || prospect.heard();
    }

    /** Why a gateway would do better than the owner, from the surest reason down. */
    enum Advantage {
        /** The owner could not serve the device, or has no claim to it. */
        CERTAIN,
        /** The owner seems to be out of range, or is full. */
        LIKELY,
        /** It has a better score. */
        POSSIBLE
    }

    Optional<Advantage> advantageOver(Offer owner) {
        int standing = BY_STANDING.compare(this, owner);
        if (standing != 0 || !prospect.heard()) {
            return Optional.of(Advantage.CERTAIN).filter(any -> standing > 0);
        }
        if (hearsWhatIsMissedBy(owner.prospect) || (owner.prospect.full() && !prospect.full())) {
            return Optional.of(Advantage.LIKELY);
        }
        boolean leads =
                prospect.full() == owner.prospect.full() && prospect.score() - owner.prospect.score() >= LEAD_DECIBELS;
        return Optional.of(Advantage.POSSIBLE).filter(any -> leads);
    }

    /** An adapter that is connecting is deaf for up to two advertisements, however far apart those are. */
    private boolean hearsWhatIsMissedBy(LinkProspect owner) {
        Duration miss = prospect.interval() == null
                ? LONGEST_MISS
                : prospect.interval().multipliedBy(5).dividedBy(2);
        Duration bounded = Collections.min(List.of(LONGEST_MISS, Collections.max(List.of(SHORTEST_MISS, miss))));
        return owner.silence() == null
                || (prospect.silence() != null
                        && owner.silence().minus(prospect.silence()).compareTo(bounded) > 0);
    }

    /** As it stands so much later, if nothing more has been heard. */
    Offer after(Duration age) {
        LinkProspect was = prospect;
        Duration silence = was.silence() == null ? null : was.silence().plus(age);
        return new Offer(
                gateway,
                run,
                device,
                new LinkProspect(
                        was.pinned(),
                        was.attends(),
                        was.linked(),
                        was.paired(),
                        was.heard(),
                        was.full(),
                        was.score(),
                        silence,
                        was.interval()));
    }
}
