package io.gattway.device.link;

import io.gattway.device.LinkProspect;
import io.gattway.device.adapter.Adapter;
import io.gattway.device.adapter.AdapterPool;
import io.gattway.device.scan.Sighting;
import io.gattway.device.scan.Sightings;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Which adapter should connect to one device. */
public record AdapterChoice(AdapterPool pool, Sightings sightings) {

    private static final Duration LATELY = Duration.ofSeconds(5);

    /** A link that exists wins. Then range; then a bond, which works on its own adapter only; then room; then the score. */
    private static final Comparator<Sighting> PREFERENCE = Comparator.comparing(Sighting::isLinked)
            .thenComparing(Sighting::isConnected)
            .thenComparing(sighting -> !sighting.isOutOfRange())
            .thenComparing(sighting -> sighting.isPaired() && sighting.recentFailures() == 0)
            .thenComparing(sighting -> !sighting.adapter().links().isFull())
            .thenComparing(sighting -> !sighting.adapter().links().isFull()
                    || sighting.adapter().links().hasUnheld())
            .thenComparingInt(Sighting::score);

    Optional<Sighting> best() {
        return sightings.eligible().max(PREFERENCE);
    }

    /** The adapter that the next attempt would use, as far as is known. */
    public Optional<Adapter> likelyAdapter() {
        return best().map(Sighting::adapter)
                .or(() -> sightings.pin() == null
                        ? Optional.empty()
                        : candidates().stream().findFirst());
    }

    /** Empty if no adapter may be used. {@code attends} is passed on. */
    public Optional<LinkProspect> prospect(boolean attends) {
        if (candidates().isEmpty()) {
            return Optional.empty();
        }
        boolean pinned = sightings.pin() != null;
        return Optional.of(best().map(via -> new LinkProspect(
                        pinned,
                        attends,
                        via.isLinked(),
                        sightings.eligible().anyMatch(Sighting::isPaired),
                        sightings.eligible().anyMatch(any -> any.wasHeardWithin(LATELY)),
                        via.adapter().links().isFull() && !via.adapter().links().hasUnheld(),
                        via.steadyScore(),
                        least(Sighting::silence),
                        least(Sighting::interval)))
                .orElse(LinkProspect.unheard(pinned, attends)));
    }

    private @Nullable Duration least(Function<Sighting, Optional<Duration>> time) {
        return sightings
                .eligible()
                .map(time)
                .flatMap(Optional::stream)
                .min(Comparator.naturalOrder())
                .orElse(null);
    }

    /** The adapters that are on and that the pin allows. */
    List<Adapter> candidates() {
        return pool.usable().stream().filter(sightings::allows).toList();
    }

    boolean isKnownEverywhere() {
        return candidates().stream().allMatch(sightings::has);
    }

    /** A link that may be a central's is left alone. */
    public boolean hasLinkToAdopt() {
        return pool.isStackUp()
                && sightings
                        .eligible()
                        .anyMatch(via -> via.isLinked()
                                && !pool.tenant().takesCentrals(via.adapter().address()));
    }

    void requireAdapter(DeviceAddress device) {
        pool.requireUsable();
        List<Adapter> candidates = candidates();
        if (candidates.isEmpty()) {
            throw ErrorCode.ADAPTER_UNAVAILABLE.because(
                    "%s is pinned to the adapter %s, which is off or absent.".formatted(device, sightings.pin()));
        }
        if (candidates.stream().allMatch(adapter -> adapter.address().equals(device))) {
            throw ErrorCode.ADAPTER_UNAVAILABLE.because(
                    "%s is the address of %s, which cannot connect to itself. Use /api/v1/peripherals, or a second adapter."
                            .formatted(device, candidates.get(0).name()));
        }
    }
}
