package io.gattway.fleet.settings;

import io.gattway.gatt.DeviceAddress;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The bucket's entries as far as they have been taken in, and which device each alias belongs to by them. */
final class FleetCopy {

    private final Map<DeviceAddress, SharedEntry> entries = new HashMap<>();
    private final Map<String, Set<DeviceAddress>> claims = new HashMap<>();
    private final Set<DeviceAddress> changed = new HashSet<>();

    SharedEntry of(DeviceAddress device) {
        SharedEntry entry = entries.get(device);
        return entry == null ? SharedEntry.missing(device) : entry;
    }

    /** One that is no later than the device's present entry is passed over. */
    void accept(SharedEntry entry) {
        DeviceAddress device = entry.device();
        SharedEntry before = of(device);
        if (entry.revision() <= before.revision()) {
            return;
        }
        entries.put(device, entry);
        changed.add(device);
        before.fields()
                .alias()
                .ifPresent(alias -> claims.computeIfPresent(alias, (same, claimants) -> {
                    changed.addAll(claimants);
                    claimants.remove(device);
                    return claimants.isEmpty() ? null : claimants;
                }));
        entry.fields().alias().ifPresent(alias -> {
            Set<DeviceAddress> claimants = claims.computeIfAbsent(alias, first -> new HashSet<>());
            claimants.add(device);
            changed.addAll(claimants);
        });
    }

    /** The devices whose entry, or right to their alias, may have changed since the last call. */
    List<DeviceAddress> takeChanged() {
        List<DeviceAddress> taken = List.copyOf(changed);
        changed.clear();
        return taken;
    }

    /** The other device that the alias of these fields belongs to. It is the first to have had it, on every gateway. */
    Optional<DeviceAddress> rivalOf(DeviceAddress device, Fields fields) {
        return fields.alias().map(claims::get).stream()
                .flatMap(Set::stream)
                .map(this::of)
                .min(Comparator.comparingLong(SharedEntry::aliasSince).thenComparing(SharedEntry::device))
                .map(SharedEntry::device)
                .filter(holder -> !holder.equals(device));
    }
}
