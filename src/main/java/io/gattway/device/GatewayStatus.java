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
                .filter(device -> device.isKnown() || !device.isAtRest())
                .forEach(device -> links.merge(device.state(), 1, Integer::sum));
        List<Contact> contacts = devices.stream()
                .flatMap(device -> device.contactIfMade().stream())
                .toList();
        return new GatewayStatus(
                adapters.isStackUp(),
                adapters.problem().orElse(null),
                adapters.all().stream().map(Adapter::view).toList(),
                links,
                sum(contacts, contact -> isHeldAndDown(contact.connection()) ? 1 : 0),
                sum(contacts, contact -> contact.queue().depth()),
                contacts.stream()
                        .mapToInt(contact -> contact.queue().depth())
                        .max()
                        .orElse(0),
                sum(contacts, contact -> contact.feeds().size()),
                adapters.scanUsers().count() + sum(contacts, contact -> leasesOn(contact.connection())),
                events.counts());
    }

    private static boolean isHeldAndDown(Connection connection) {
        return connection.holds().any() && connection.state() != LinkState.CONNECTED;
    }

    private static int leasesOn(Connection connection) {
        return connection.holds().count()
                + connection.uses().count()
                + connection.lingerers().count();
    }

    private static int sum(List<Contact> contacts, ToIntFunction<Contact> each) {
        return contacts.stream().mapToInt(each).sum();
    }
}
