package io.gattway.device.link;

import io.gattway.device.Storage;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.Declaration;
import io.gattway.gatt.DeviceAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The last full tables of the devices most recently connected, which outlive their device objects and the process. */
public final class KnownTables {

    private static final int CAPACITY = 1000;

    private final Storage storage;
    private final Map<DeviceAddress, List<Declaration>> tables;

    public KnownTables(Storage storage) {
        this.storage = storage;
        this.tables = new LinkedHashMap<>(storage.loadTables());
    }

    Optional<AttributeTable> of(DeviceAddress device) {
        return Optional.ofNullable(tables.get(device)).map(declarations -> AttributeTable.of(device, declarations));
    }

    void put(DeviceAddress device, AttributeTable table) {
        List<Declaration> before = tables.remove(device);
        tables.put(device, table.declarations());
        if (!table.declarations().equals(before)) {
            storage.saveTable(device, table.declarations());
        }
        while (tables.size() > CAPACITY) {
            remove(tables.keySet().iterator().next());
        }
    }

    public void remove(DeviceAddress device) {
        if (tables.remove(device) != null) {
            storage.saveTable(device, List.of());
        }
    }
}
