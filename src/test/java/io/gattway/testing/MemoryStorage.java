package io.gattway.testing;

import static java.time.Duration.ofMillis;

import io.gattway.device.Storage;
import io.gattway.gatt.Declaration;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Loop;
import io.gattway.peripheral.PeripheralStore;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import reactor.core.publisher.Mono;

/** Storage that takes 10 ms of virtual time to save, and can be made to fail. */
public final class MemoryStorage implements Storage, PeripheralStore {

    private final Loop loop;
    private final Map<DeviceAddress, List<Declaration>> tables = new LinkedHashMap<>();
    private Map<DeviceAddress, Storage.Entry> settings = Map.of();
    private final Map<String, PeripheralStore.Entry> peripherals = new HashMap<>();
    private LinkRecord links;
    private boolean full;

    public MemoryStorage(Loop loop) {
        this.loop = loop;
    }

    public void setFull(boolean isFull) {
        full = isFull;
    }

    @Override
    public Map<DeviceAddress, Storage.Entry> loadSettings() {
        return settings;
    }

    @Override
    public Mono<Void> saveSettings(Map<DeviceAddress, Storage.Entry> entries) {
        return write(() -> settings = Map.copyOf(entries));
    }

    @Override
    public Map<String, PeripheralStore.Entry> load() {
        return peripherals;
    }

    @Override
    public Mono<Void> save(String name, PeripheralStore.Entry entry) {
        return write(() -> peripherals.put(name, entry));
    }

    @Override
    public Mono<Void> delete(String name) {
        return write(() -> peripherals.remove(name));
    }

    @Override
    public Optional<LinkRecord> loadLinks() {
        return Optional.ofNullable(links);
    }

    @Override
    public void saveLinks(LinkRecord record) {
        links = record;
    }

    private Mono<Void> write(Runnable change) {
        return loop.delay(ofMillis(10))
                .then(
                        full
                                ? Mono.error(ErrorCode.STORAGE_FAILED.because("The disk is full."))
                                : Mono.fromRunnable(change));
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
