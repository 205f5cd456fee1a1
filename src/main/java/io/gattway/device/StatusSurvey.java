package io.gattway.device;

import io.gattway.device.adapter.Adapter;
import io.gattway.device.adapter.AdapterPool;
import io.gattway.device.link.Connection;
import io.gattway.device.registry.Device;
import io.gattway.device.registry.GattClient;
import io.gattway.events.EventHub;
import io.gattway.gatt.LinkState;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/** Sums up the state of all adapters and devices. */
final class StatusSurvey {

    private StatusSurvey() {}

    static GatewayStatus of(AdapterPool adapters, List<Device> devices, EventHub events) {
        Map<LinkState, Integer> links = new EnumMap<>(LinkState.class);
        devices.stream()
                .filter(device -> device.isKnown() || !device.isAtRest())
                .forEach(device -> links.merge(device.state(), 1, Integer::sum));
        List<GattClient> clients = devices.stream()
                .flatMap(device -> device.clientIfMade().stream())
                .toList();
        return new GatewayStatus(
                adapters.isStackUp(),
                adapters.problem().orElse(null),
                adapters.all().stream().map(Adapter::view).toList(),
                links,
                sum(clients, client -> isHeldAndDown(client.connection()) ? 1 : 0),
                sum(clients, client -> client.queue().depth()),
                clients.stream()
                        .mapToInt(client -> client.queue().depth())
                        .max()
                        .orElse(0),
                sum(clients, client -> client.subscriptions().size()),
                adapters.scanUsers().count() + sum(clients, client -> leasesOn(client.connection())),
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

    private static int sum(List<GattClient> clients, ToIntFunction<GattClient> each) {
        return clients.stream().mapToInt(each).sum();
    }
}
