package io.gattway.device;

import io.gattway.events.EventHub;
import io.gattway.gatt.LinkState;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The gateway's state at one moment, for health and metrics.
 *
 * @param problem why no device can be reached, with the remedy, if that is so
 * @param links the devices in each state
 * @param heldLinksDown the links that should be up and are not
 * @param queued the calls that wait, over all devices
 * @param subscriptions the subscriptions on devices, however many clients share each
 * @param leases every claim on a link or on the scan; 0 when nobody wants anything
 */
public record GatewayStatus(
        boolean stackUp,
        @Nullable String problem,
        List<AdapterView> adapters,
        Map<LinkState, Integer> links,
        int heldLinksDown,
        int queued,
        int deepestQueue,
        int subscriptions,
        int leases,
        EventHub.Counts events) {

    static GatewayStatus of(AdapterPool adapters, List<Device> devices, EventHub events) {
        Map<LinkState, Integer> links = new EnumMap<>(LinkState.class);
        devices.stream()
                .filter(device -> device.isKnown() || !device.connection().isAtRest())
                .forEach(device -> links.merge(device.connection().state(), 1, Integer::sum));
        return new GatewayStatus(
                adapters.isStackUp(),
                adapters.problem().orElse(null),
                adapters.all().stream().map(Adapter::view).toList(),
                links,
                sum(
                        devices,
                        device -> device.connection().holds().any()
                                        && device.connection().state() != LinkState.CONNECTED
                                ? 1
                                : 0),
                sum(devices, device -> device.queue().depth()),
                devices.stream()
                        .mapToInt(device -> device.queue().depth())
                        .max()
                        .orElse(0),
                sum(devices, device -> device.feeds().size()),
                adapters.scanUsers().count()
                        + sum(
                                devices,
                                device -> device.connection().holds().count()
                                        + device.connection().uses().count()
                                        + device.connection().lingerers().count()),
                events.counts());
    }

    private static int sum(List<Device> devices, ToIntFunction<Device> each) {
        return devices.stream().mapToInt(each).sum();
    }
}
