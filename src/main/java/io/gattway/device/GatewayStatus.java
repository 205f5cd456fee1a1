package io.gattway.device;

import io.gattway.events.EventHub;
import io.gattway.gatt.LinkState;
import java.util.List;
import java.util.Map;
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
        EventHub.Counts events) {}
