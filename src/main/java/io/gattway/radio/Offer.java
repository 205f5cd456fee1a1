package io.gattway.radio;

import io.gattway.gatt.Attribute;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Descriptor;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Service;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The attributes of a peripheral that is to be hosted. Its handles give their order only: the stack lays them out.
 *
 * @param encrypted the handles of those that need a paired link
 */
public record Offer(String name, AttributeTable table, Set<Integer> encrypted) {

    /** The stack makes these descriptors from the properties, and answers for them. */
    public static boolean isKeptByStack(Attribute attribute) {
        return attribute instanceof Descriptor
                && (attribute.uuid().equals(BleUuid.CLIENT_CONFIGURATION)
                        || attribute.uuid().equals(BleUuid.EXTENDED_PROPERTIES));
    }

    /** Whether a central could not tell the two apart. */
    public boolean isSameAs(Offer other) {
        return table.layout().equals(other.table.layout()) && encrypted.equals(other.encrypted);
    }

    /** The services, each after those that it includes. Fails if they include each other in a circle. */
    public List<Service> includedFirst() {
        List<Service> ordered = new ArrayList<>();
        Set<String> placed = new HashSet<>();
        List<Service> left = new ArrayList<>(table.services());
        while (!left.isEmpty()) {
            Service next = left.stream()
                    .filter(service -> placed.containsAll(service.includes()))
                    .findFirst()
                    .orElseThrow(() -> GattException.invalid(
                            "Services may not include each other in a circle. Check the includes of %s."
                                    .formatted(left.get(0).path())));
            left.remove(next);
            placed.add(next.path());
            ordered.add(next);
        }
        return ordered;
    }
}
