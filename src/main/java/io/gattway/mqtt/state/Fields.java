package io.gattway.mqtt.state;

import io.gattway.codec.field.FieldInfo;
import io.gattway.device.Report;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The fields that one device has reported. Each is looked up once, as that takes work. */
final class Fields {

    /** A device chooses its fields, so this bounds its state and its entities. */
    static final int MAX = 64;

    private record Key(String origin, String name) {}

    private final BooleanSupplier hasRoom;
    private final Runnable onLeftOut;
    private final Set<String> broadcast = new HashSet<>();
    private final Map<Key, FieldInfo> byOrigin = new HashMap<>();
    private final Map<String, FieldInfo> byName = new LinkedHashMap<>();
    private boolean hasChanged;

    /** {@code hasRoom} claims the memory for one more field, or says that there is none. */
    Fields(BooleanSupplier hasRoom, Runnable onLeftOut) {
        this.onLeftOut = onLeftOut;
        this.hasRoom = hasRoom;
    }

    /** Absent if it is one too many. */
    @Nullable
    FieldInfo describe(Report report, String name, Object value) {
        var key = new Key(report.origin(), name);
        FieldInfo known = byOrigin.get(key);
        if (known != null) {
            return known;
        }
        FieldInfo field = apartFromOurs(report.source().describe(name, value));
        if (!byName.containsKey(field.name()) && (byName.size() >= MAX || !hasRoom.getAsBoolean())) {
            onLeftOut.run();
            return null;
        }
        // A description that is not of this very packet may be less exact.
        if (report.kind() != Report.Kind.PAST_BROADCASTS && byOrigin.size() < 2 * MAX) {
            byOrigin.put(key, field);
        }
        if (report.origin().equals(Report.BROADCAST)) {
            broadcast.add(field.name());
        }
        hasChanged |= !field.equals(byName.put(field.name(), field));
        return field;
    }

    private static FieldInfo apartFromOurs(FieldInfo field) {
        return field.name().equals(DeviceState.RSSI) || field.name().equals(DeviceState.AT)
                ? field.named(field.name() + "2")
                : field;
    }

    /** The name in the state of a field that this origin has reported. */
    String nameOf(String origin, String name) {
        FieldInfo known = byOrigin.get(new Key(origin, name));
        return known == null ? name : known.name();
    }

    /** Profiles or the table may have changed. */
    void lookUpAgain() {
        byOrigin.clear();
    }

    Collection<FieldInfo> all() {
        return byName.values();
    }

    List<FieldInfo> broadcast() {
        return all().stream().filter(field -> broadcast.contains(field.name())).toList();
    }

    /** Whether a field is new or different since this was last asked. */
    boolean takeChange() {
        boolean changed = hasChanged;
        hasChanged = false;
        return changed;
    }
}
