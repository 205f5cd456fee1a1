package io.gattway.fleet.streams;

import io.gattway.device.Reception;
import io.gattway.events.Payload.PresenceChanged;
import io.gattway.fleet.sightings.DeviceLocator;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Says at which gateway each device is. A device arrives at the nearest gateway that has it present, arrives again when
 * another is clearly nearer, and leaves once none has it. Use it on the loop.
 */
final class FleetPresence {

    /** More than the step of a digest, so that a device between two rooms stays in one. */
    private static final int LEAD_DECIBELS = 8;

    /** A newcomer waits for every gateway's digest, or it would first arrive at whichever is quickest. */
    private static final Duration SETTLING = Duration.ofSeconds(2);

    private final Loop loop;
    private final DeviceLocator locator;
    private final BiConsumer<String, PresenceChanged> out;
    private Map<DeviceAddress, String> nearest = Map.of();

    /** With when each was first seen. */
    private Map<DeviceAddress, Long> newcomers = Map.of();

    FleetPresence(Loop loop, DeviceLocator locator, BiConsumer<String, PresenceChanged> out) {
        this.loop = loop;
        this.locator = locator;
        this.out = out;
    }

    /** Takes note of where the devices are, and tells nobody. */
    void start() {
        nearest = Map.of();
        review(Duration.ZERO, (gateway, event) -> {});
    }

    void review() {
        review(SETTLING, out);
    }

    void stop() {
        nearest = Map.of();
        newcomers = Map.of();
    }

    private void review(Duration settling, BiConsumer<String, PresenceChanged> listener) {
        Map<DeviceAddress, Long> waiting = new HashMap<>();
        Map<DeviceAddress, String> next = new HashMap<>();
        for (DeviceAddress device : locator.devices()) {
            Map<String, Reception> receptions = locator.receptionsOf(device);
            String before = nearest.get(device);
            nearestOf(receptions, before).ifPresent(now -> {
                long since = newcomers.getOrDefault(device, loop.ticks());
                if (before == null && loop.since(since).compareTo(settling) < 0) {
                    waiting.put(device, since);
                    return;
                }
                next.put(device, now.getKey());
                if (!now.getKey().equals(before)) {
                    listener.accept(
                            now.getKey(),
                            new PresenceChanged(
                                    device,
                                    PresenceChanged.Move.ARRIVED,
                                    now.getValue().rssi()));
                }
            });
        }
        nearest.forEach((device, gateway) -> {
            Reception last = next.containsKey(device)
                    ? null
                    : locator.receptionsOf(device).get(gateway);
            // A gateway that has stopped listening, or cannot be reached, says nothing of the device.
            if (last != null && last.presence() == PresenceChanged.Move.LEFT) {
                listener.accept(gateway, new PresenceChanged(device, PresenceChanged.Move.LEFT, last.rssi()));
            }
        });
        nearest = next;
        newcomers = waiting;
    }

    private static Optional<Map.Entry<String, Reception>> nearestOf(
            Map<String, Reception> receptions, @Nullable String before) {
        return receptions.entrySet().stream()
                .filter(each -> each.getValue().presence() == PresenceChanged.Move.ARRIVED)
                .max(Comparator.comparingInt(
                        each -> Objects.requireNonNullElse(each.getValue().rssi(), Advertisement.MIN_DBM)
                                + (each.getKey().equals(before) ? LEAD_DECIBELS : 0)));
    }
}
