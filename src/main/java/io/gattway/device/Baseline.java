package io.gattway.device;

import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.Descriptor;
import java.util.HashSet;
import java.util.Set;

/**
 * What a device's table was like when a routine that writes was set. Twins are attributes with the same UUID, which
 * only their place tells apart, so in a table of another layout a path to one may name the other.
 *
 * @param twins a characteristic's UUID, or that with a slash and its descriptor's, for each that had a twin
 */
public record Baseline(String layout, Set<String> twins) {

    /** The id of the baseline that all routines of a device's profile share. */
    public static final String PROFILE = "profile";

    public Baseline {
        twins = Set.copyOf(twins);
    }

    public static Baseline of(AttributeTable table) {
        Set<String> seen = new HashSet<>();
        Set<String> twins = new HashSet<>();
        for (Characteristic characteristic : table.characteristics()) {
            if (!seen.add(characteristic.uuid().toString())) {
                twins.add(characteristic.uuid().toString());
            }
            characteristic.descriptors().stream()
                    .map(descriptor -> nameOf(characteristic, descriptor))
                    .filter(name -> !seen.add(name))
                    .forEach(twins::add);
        }
        return new Baseline(table.layout(), twins);
    }

    /** The handles in a later table that could be taken for a twin's. */
    public Set<Integer> doubtfulIn(AttributeTable table) {
        if (layout.equals(table.layout())) {
            return Set.of();
        }
        Set<String> ever = new HashSet<>(twins);
        ever.addAll(of(table).twins());
        Set<Integer> handles = new HashSet<>();
        for (Characteristic characteristic : table.characteristics()) {
            boolean isTwin = ever.contains(characteristic.uuid().toString());
            if (isTwin) {
                handles.add(characteristic.handle());
            }
            characteristic.descriptors().stream()
                    .filter(descriptor -> isTwin || ever.contains(nameOf(characteristic, descriptor)))
                    .forEach(descriptor -> handles.add(descriptor.handle()));
        }
        return handles;
    }

    private static String nameOf(Characteristic parent, Descriptor descriptor) {
        return parent.uuid() + "/" + descriptor.uuid();
    }
}
