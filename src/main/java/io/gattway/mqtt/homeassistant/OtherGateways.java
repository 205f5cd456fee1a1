package io.gattway.mqtt.homeassistant;

import io.gattway.gatt.DeviceAddress;
import io.gattway.mqtt.broker.BrokerSession;
import io.gattway.mqtt.broker.Received;
import io.gattway.mqtt.broker.TopicFilter;
import io.gattway.mqtt.broker.Topics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Follows the gateways that have announced a device which this one publishes too. */
final class OtherGateways {

    private static final int MAX_GATEWAYS = 16;

    /** What one of them has said is offline. Silence does not count, as the broker's rules may hide its topics. */
    private static final class Offline {
        boolean gateway;
        final Set<DeviceAddress> devices = new HashSet<>();
    }

    private final BrokerSession session;
    private final Predicate<DeviceAddress> isOfInterest;
    private final Consumer<DeviceAddress> onDeviceLost;
    private final Runnable onGatewayLost;
    private final Map<Topics, Offline> gateways = new HashMap<>();

    OtherGateways(
            BrokerSession session,
            Predicate<DeviceAddress> isOfInterest,
            Consumer<DeviceAddress> onDeviceLost,
            Runnable onGatewayLost) {
        this.session = session;
        this.isOfInterest = isOfInterest;
        this.onDeviceLost = onDeviceLost;
        this.onGatewayLost = onGatewayLost;
    }

    /** Whether the gateway with these topics is known to be down, or not to hear the device. It is followed from now on. */
    boolean hasLost(Topics other, DeviceAddress device) {
        Offline offline = gateways.get(other);
        if (offline == null) {
            follow(other);
            return false;
        }
        return offline.gateway || offline.devices.contains(device);
    }

    /** The broker will say it all again. */
    void forgetAll() {
        gateways.values().forEach(offline -> {
            offline.gateway = false;
            offline.devices.clear();
        });
    }

    private void follow(Topics other) {
        if (gateways.size() == MAX_GATEWAYS) {
            return;
        }
        var offline = new Offline();
        gateways.put(other, offline);
        session.subscribe(TopicFilter.of(other.status()), status -> {
            offline.gateway = saysOffline(status);
            if (offline.gateway) {
                onGatewayLost.run();
            }
        });
        session.subscribe(
                other.availabilities(),
                availability -> Topics.deviceWithId(other.idIn(availability.topic()))
                        .ifPresent(device -> {
                            offline.devices.remove(device);
                            if (saysOffline(availability) && isOfInterest.test(device)) {
                                offline.devices.add(device);
                                onDeviceLost.accept(device);
                            }
                        }));
    }

    private static boolean saysOffline(Received message) {
        return message.payload().equals(Topics.OFFLINE);
    }
}
