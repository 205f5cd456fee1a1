package io.gattway.fleet.sightings;

import io.gattway.device.Reception;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** How the other gateways receive their devices, as their digests have told. Use it on the loop. */
public final class SightingTable {

    /** One refresh may be lost. */
    private static final Duration LIFETIME =
            DigestSender.REFRESH.multipliedBy(5).dividedBy(2);

    private record Entry(String gateway, Reception reception, long ticks) {}

    private final Loop loop;
    private final int limit;
    private final Map<DeviceAddress, List<Entry>> byDevice = new HashMap<>();
    private int size;
    private long dropped;

    /** {@code limit} is on the pairs of a device and a gateway. */
    public SightingTable(Loop loop, int limit) {
        this.loop = loop;
        this.limit = limit;
    }

    public int size() {
        return size;
    }

    /** The entries of digests for which there was no room. */
    public long dropped() {
        return dropped;
    }

    Set<DeviceAddress> devices() {
        return byDevice.keySet();
    }

    /** By gateway, in a map that the caller may change. */
    Map<String, Reception> receptionsOf(DeviceAddress device) {
        Map<String, Reception> all = new HashMap<>();
        byDevice.getOrDefault(device, List.of()).forEach(entry -> all.put(entry.gateway(), entry.reception()));
        return all;
    }

    void apply(Digest digest) {
        // One copy of the name then serves all entries.
        String gateway = digest.gateway().intern();
        digest.gone().forEach(device -> remove(device, gateway));
        for (Reception heard : digest.heard()) {
            remove(heard.address(), gateway);
            if (size == limit) {
                dropped++;
                continue;
            }
            byDevice.computeIfAbsent(heard.address(), first -> new ArrayList<>(1))
                    .add(new Entry(gateway, heard, loop.ticks()));
            size++;
        }
    }

    void forget(String gateway) {
        removeAll(entry -> entry.gateway().equals(gateway));
    }

    void forgetStale() {
        long oldest = loop.ticks() - LIFETIME.toNanos();
        removeAll(entry -> entry.ticks() - oldest < 0);
    }

    void clear() {
        removeAll(entry -> true);
    }

    private void remove(DeviceAddress device, String gateway) {
        byDevice.computeIfPresent(
                device,
                (same, entries) -> remove(entries, entry -> entry.gateway().equals(gateway)) ? null : entries);
    }

    private void removeAll(Predicate<Entry> which) {
        byDevice.values().removeIf(entries -> remove(entries, which));
    }

    /** Whether none is left. */
    private boolean remove(List<Entry> entries, Predicate<Entry> which) {
        size -= entries.size();
        entries.removeIf(which);
        size += entries.size();
        return entries.isEmpty();
    }
}
