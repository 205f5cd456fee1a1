package io.gattway.device;

import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.TableChange;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One device's last full table, against which each newly discovered one is judged. */
final class TableMemory {

    private final Device device;
    private final KnownTables known;
    private @Nullable AttributeTable last;
    private @Nullable String doubtedLayout;
    private long doubtedOn;

    TableMemory(Device device, KnownTables known) {
        this.device = device;
        this.known = known;
    }

    Optional<AttributeTable> last() {
        if (last == null) {
            last = known.of(device.address()).orElse(null);
        }
        return Optional.ofNullable(last);
    }

    /** A table that looks partial is believed only when the discovery on another link gives the same one. */
    boolean believe(AttributeTable table, boolean stackDoubts, long linkedSince) {
        boolean familiar = (table.layout().equals(doubtedLayout) && linkedSince != doubtedOn)
                || last().filter(old -> old.layout().equals(table.layout())).isPresent();
        boolean partial = stackDoubts
                || last().filter(old -> new TableChange(old, table).looksPartial())
                        .isPresent();
        doubtedLayout = partial && !familiar ? table.layout() : null;
        doubtedOn = linkedSince;
        return doubtedLayout == null;
    }

    void remember(AttributeTable table) {
        last = table;
        known.put(device.address(), table);
    }

    void forget() {
        known.remove(device.address());
        // Running subscriptions need it, to be followed into the next table.
        if (device.feeds().size() == 0) {
            last = null;
        }
    }
}
