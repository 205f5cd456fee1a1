package io.gattway.fleet.streams;

import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.Text;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The events that some streams want. An empty set means all.
 *
 * @param types as they are printed, since another release may have more
 * @param scans whether the gateways must scan for it
 */
record Interest(Set<String> types, Set<DeviceAddress> devices, boolean scans) {

    static Interest of(Set<EventType> types, Set<DeviceAddress> devices, boolean scans) {
        return new Interest(types.stream().map(Text::of).collect(Collectors.toSet()), devices, scans);
    }

    Interest and(Interest other) {
        return new Interest(union(types, other.types), union(devices, other.devices), scans || other.scans);
    }

    boolean wants(EventType type) {
        return types.isEmpty() || types.contains(Text.of(type));
    }

    boolean matches(Payload event, UnaryOperator<DeviceAddress> identities) {
        DeviceAddress device = event.device();
        return wants(event.type())
                && (devices.isEmpty()
                        || (device != null
                                && (devices.contains(device)
                                        || devices.stream().map(identities).anyMatch(device::equals))));
    }

    private static <T> Set<T> union(Set<T> some, Set<T> others) {
        return some.isEmpty() || others.isEmpty()
                ? Set.of()
                : Stream.concat(some.stream(), others.stream()).collect(Collectors.toSet());
    }
}
