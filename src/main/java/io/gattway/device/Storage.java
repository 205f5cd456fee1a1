package io.gattway.device;

import io.gattway.gatt.Declaration;
import io.gattway.gatt.DeviceAddress;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** What outlives the process. Loading may block; saving must not, and may end on any thread. */
public interface Storage {

    /**
     * One device's stored settings.
     *
     * @param formerly the private address that it had before pairing revealed its identity
     */
    record Entry(DeviceSettings settings, @Nullable DeviceAddress formerly) {}

    Map<DeviceAddress, Entry> loadSettings();

    /** Completes once all of it would survive a power cut. If it fails, what was stored before stands. */
    Mono<Void> saveSettings(Map<DeviceAddress, Entry> entries);

    /** The last full tables, oldest first. */
    Map<DeviceAddress, List<Declaration>> loadTables();

    /** Best effort, as a table can be discovered again. An empty one deletes. */
    void saveTable(DeviceAddress device, List<Declaration> declarations);
}
