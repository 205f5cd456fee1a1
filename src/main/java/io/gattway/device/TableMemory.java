package io.gattway.device;

import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.TableChange;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One device's last full table, against which each newly discovered one is judged. */
final class TableMemory {

    private @Nullable AttributeTable last;
    private @Nullable String doubtedLayout;

    Optional<AttributeTable> last() {
        return Optional.ofNullable(last);
    }

    /** A table that looks partial is believed only when a second discovery gives the same one. */
    boolean believe(AttributeTable table, boolean stackDoubts) {
        boolean familiar = table.layout().equals(doubtedLayout)
                || (last != null && table.layout().equals(last.layout()));
        if (familiar || !(stackDoubts || (last != null && new TableChange(last, table).looksPartial()))) {
            doubtedLayout = null;
            return true;
        }
        doubtedLayout = table.layout();
        return false;
    }

    void remember(AttributeTable table) {
        last = table;
    }
}
