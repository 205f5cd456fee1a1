package io.gattway.mqtt.homeassistant;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.mqtt.broker.BrokerSession;
import io.gattway.mqtt.broker.Received;
import io.gattway.mqtt.broker.TopicFilter;
import io.gattway.mqtt.broker.Topics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Follows the gateways that have announced a device which this one publishes too. */
final class OtherGateways {

    private static final int MAX_GATEWAYS = 16;

    interface Listener {

        boolean isOfInterest(DeviceAddress device);

        void deviceLost(DeviceAddress device);

        void gatewayLost();

        void stateSeen(Topics from, DeviceAddress device, Bytes state);
    }

    /** What one of them has said is offline. Silence does not count, as the broker's rules may hide its topics. */
    private static final class Offline {
        boolean isHeard;
        boolean gateway;
        final Set<DeviceAddress> devices = new HashSet<>();
    }

    private final BrokerSession session;
    private final Listener listener;
    private final Map<Topics, Offline> gateways = new HashMap<>();

    OtherGateways(BrokerSession session, Listener listener) {
        this.session = session;
        this.listener = listener;
    }

    /** Whether the broker passes on what the gateway with these topics sends. */
    boolean isHeard(Topics other) {
        Offline offline = gateways.get(other);
        return offline != null && offline.isHeard;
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
            offline.isHeard = true;
            offline.gateway = saysOffline(status);
            if (offline.gateway) {
                listener.gatewayLost();
            }
        });
        session.subscribe(
                other.availabilities(),
                availability -> Topics.deviceWithId(other.idIn(availability.topic()))
                        .ifPresent(device -> {
                            offline.devices.remove(device);
                            if (saysOffline(availability) && listener.isOfInterest(device)) {
                                offline.devices.add(device);
                                listener.deviceLost(device);
                            }
                        }));
        session.subscribe(
                other.states(),
                state -> Topics.deviceWithId(other.idIn(state.topic()))
                        .ifPresent(device -> listener.stateSeen(other, device, state.payload())));
    }

    private static boolean saysOffline(Received message) {
        return message.payload().equals(Topics.OFFLINE);
    }
}
