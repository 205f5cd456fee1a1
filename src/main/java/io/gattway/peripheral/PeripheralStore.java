package io.gattway.peripheral;

import io.gattway.gatt.DeviceAddress;
import java.util.Map;
import reactor.core.publisher.Mono;

/** Keeps definitions beyond the process. Loading may block; saving must not, and may end on any thread. */
public interface PeripheralStore {

    /**
     * One peripheral.
     *
     * @param file its device file, as it was given
     * @param adapter the one that it was put on, to which it returns so that its address stays
     * @param pinned whether it may use no other
     */
    record Entry(String file, DeviceAddress adapter, boolean pinned, boolean acceptPairing) {}

    /** By name. */
    Map<String, Entry> load();

    /** Completes once it would survive a power cut. If it fails, what was stored before stands. */
    Mono<Void> save(String name, Entry entry);

    Mono<Void> delete(String name);
}
