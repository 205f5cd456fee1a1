package io.gattway.mqtt.state;

import static java.util.Objects.requireNonNull;

import io.gattway.codec.field.FieldInfo;
import io.gattway.device.Report;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The fields that one device has reported. Each is looked up once, as that takes work. */
final class Fields {

    /** A device chooses its fields, so this bounds its state and its entities. */
    static final int MAX = 64;

    private record Key(String origin, String name) {}

    private final BooleanSupplier hasRoom;
    private final Runnable onLeftOut;
    private final Map<Key, FieldInfo> byOrigin = new HashMap<>();
    private final Map<String, FieldInfo> byName = new LinkedHashMap<>();

    /** Where each has come from. A broadcast is kept over any other. */
    private final Map<String, String> origins = new HashMap<>();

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
        if (!add(field, report.origin())) {
            return null;
        }
        // A description that is not of this very packet may be less exact.
        if (report.kind() != Report.Kind.PAST_BROADCASTS && byOrigin.size() < 2 * MAX) {
            byOrigin.put(key, field);
        }
        return field;
    }

    /** False if it is one too many. */
    boolean add(FieldInfo field, String origin) {
        if (!byName.containsKey(field.name()) && (byName.size() >= MAX || !hasRoom.getAsBoolean())) {
            onLeftOut.run();
            return false;
        }
        origins.merge(field.name(), origin, (old, next) -> old.equals(Report.BROADCAST) ? old : next);
        hasChanged |= !field.equals(byName.put(field.name(), field));
        return true;
    }

    String originOf(FieldInfo field) {
        return requireNonNull(origins.get(field.name()));
    }

    private static FieldInfo apartFromOurs(FieldInfo field) {
        return DeviceState.OWN_NAMES.contains(field.name()) ? field.named(field.name() + "2") : field;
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
        return all().stream()
                .filter(field -> originOf(field).equals(Report.BROADCAST))
                .toList();
    }

    /** Whether a field is new or different since this was last asked. */
    boolean takeChange() {
        boolean changed = hasChanged;
        hasChanged = false;
        return changed;
    }
}
