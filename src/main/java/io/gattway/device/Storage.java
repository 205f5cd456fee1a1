package io.gattway.device;

import io.gattway.gatt.Declaration;
import io.gattway.gatt.DeviceAddress;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** What outlives the process. Loading may block; saving must not, and may end on any thread. */
public interface Storage {

    /**
     * One device's stored settings.
     *
     * @param formerly the private address that it had before pairing revealed its identity
     * @param baselines by the id of a routine that writes, or under {@code profile} for all of the profile's
     */
    record Entry(DeviceConfig config, @Nullable DeviceAddress formerly, Map<String, Baseline> baselines) {
        public static final Entry BLANK = new Entry(DeviceSettings.NONE, null);

        public Entry(DeviceSettings settings, @Nullable DeviceAddress formerly) {
            this(DeviceConfig.NONE.withSettings(settings), formerly, Map.of());
        }

        public DeviceSettings settings() {
            return config.settings();
        }
    }

    /**
     * The links that the gateway has opened, or has been trying to open since the given time.
     *
     * @param stackRun the run of the stack that has them
     */
    record LinkRecord(String stackRun, Set<DeviceAddress> open, Map<DeviceAddress, Instant> connecting) {
        public boolean isEmpty() {
            return open.isEmpty() && connecting.isEmpty();
        }
    }

    Map<DeviceAddress, Entry> loadSettings();

    /** Completes once all of it would survive a power cut. If it fails, what was stored before stands. */
    Mono<Void> saveSettings(Map<DeviceAddress, Entry> entries);

    /** The last full tables, oldest first. */
    Map<DeviceAddress, List<Declaration>> loadTables();

    /** Best effort, as a table can be discovered again. An empty one deletes. */
    void saveTable(DeviceAddress device, List<Declaration> declarations);

    default Optional<LinkRecord> loadLinks() {
        return Optional.empty();
    }

    /** Best effort. It need only survive the process, and not a power cut. */
    default void saveLinks(LinkRecord record) {}
}
