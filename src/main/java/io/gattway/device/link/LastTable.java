package io.gattway.device.link;

import io.gattway.gatt.Attribute;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.TableChange;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One device's last full table, against which each newly discovered one is judged. */
public final class LastTable {

    private final Supplier<DeviceAddress> address;
    private final KnownTables known;
    private @Nullable AttributeTable last;
    private @Nullable String doubtedLayout;
    private long doubtedOn;

    public LastTable(Supplier<DeviceAddress> address, KnownTables known) {
        this.address = address;
        this.known = known;
    }

    public Optional<AttributeTable> last() {
        if (last == null) {
            last = known.of(address.get()).orElse(null);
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

    public void remember(AttributeTable table) {
        last = table;
        known.put(address.get(), table);
    }

    /** Running subscriptions still need it in memory, to be followed into the next table. */
    public void forget(boolean hasSubscriptions) {
        known.remove(address.get());
        if (!hasSubscriptions) {
            last = null;
        }
    }

    /** Resolves against it. Where that fails, only the device itself can say for sure. */
    public Optional<Attribute> resolveOffline(AttributePath path, @Nullable String layout) {
        try {
            return last().map(table -> {
                table.requireLayout(layout);
                return table.resolve(path);
            });
        } catch (GattException unresolved) {
            return Optional.empty();
        }
    }
}
