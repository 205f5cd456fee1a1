package io.gattway.testing;

import static java.time.Duration.ofMillis;

import io.gattway.device.Storage;
import io.gattway.gatt.Declaration;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Loop;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import reactor.core.publisher.Mono;

/** Storage that takes 10 ms of virtual time to save, and can be made to fail. */
public final class MemoryStorage implements Storage {

    private final Loop loop;
    private final Map<DeviceAddress, List<Declaration>> tables = new LinkedHashMap<>();
    private Map<DeviceAddress, Entry> settings = Map.of();
    private boolean full;

    public MemoryStorage(Loop loop) {
        this.loop = loop;
    }

    public void setFull(boolean isFull) {
        full = isFull;
    }

    @Override
    public Map<DeviceAddress, Entry> loadSettings() {
        return settings;
    }

    @Override
    public Mono<Void> saveSettings(Map<DeviceAddress, Entry> entries) {
        return loop.delay(ofMillis(10))
                .then(
                        full
                                ? Mono.error(ErrorCode.STORAGE_FAILED.because("The disk is full."))
                                : Mono.fromRunnable(() -> settings = Map.copyOf(entries)));
    }

    @Override
    public Map<DeviceAddress, List<Declaration>> loadTables() {
        return tables;
    }

    @Override
    public void saveTable(DeviceAddress device, List<Declaration> declarations) {
        tables.put(device, declarations);
        tables.values().removeIf(List::isEmpty);
    }
}
