package io.gattway.device;

import io.gattway.device.settings.SettingsStore;
import io.gattway.gatt.DeviceAddress;
import java.util.Map;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;

/** The stored settings, as a copy of those that a fleet shares. Use it on the loop. It is not offered to users. */
public final class SettingsReplica {

    private final SettingsStore store;

    SettingsReplica(SettingsStore store) {
        this.store = store;
    }

    /** There is one authority at most. */
    public void deferTo(SettingsAuthority authority) {
        store.deferTo(authority);
    }

    /** A snapshot, without what the configuration declares. */
    public Map<DeviceAddress, Storage.Entry> entries() {
        return store.index().stored();
    }

    /** The address under which the configuration declares each alias, by the alias in lower case. */
    public Map<String, DeviceAddress> declaredAliases() {
        return store.index().declaredAliases();
    }

    /** Runs work during which no other change is stored. It is never refused, so have only a few waiting. */
    public Mono<Void> exclusively(Supplier<Mono<Void>> work) {
        return store.exclusively(work);
    }

    /**
     * Stores these in place of all entries, even beyond the memory's bound, and ends on the loop. It is for work that runs
     * exclusively, or that carries out a request.
     */
    public Mono<Void> replace(Map<DeviceAddress, Storage.Entry> entries) {
        return store.replace(entries);
    }
}
