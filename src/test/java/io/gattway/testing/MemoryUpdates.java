package io.gattway.testing;

import io.gattway.firmware.UpdateStore;
import java.util.List;
import reactor.core.publisher.Mono;

/** The record of updates, as a disk would keep it across restarts. */
public final class MemoryUpdates implements UpdateStore {

    private List<Entry> entries = List.of();

    @Override
    public Mono<List<Entry>> load() {
        return Mono.fromSupplier(() -> entries);
    }

    @Override
    public Mono<Void> save(List<Entry> next) {
        entries = next;
        return Mono.empty();
    }
}
