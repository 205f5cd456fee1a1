package io.gattway.fleet;

import io.gattway.fleet.settings.EntryFormat;
import io.gattway.fleet.settings.Ledger;
import io.gattway.fleet.settings.LedgerStore;
import io.gattway.store.FileStorage;
import io.gattway.store.FleetFile;
import java.nio.file.Path;
import reactor.core.publisher.Mono;

/** Keeps what a gateway has agreed with its fleet, in memory. */
public final class MemoryLedger implements LedgerStore {

    /** Asking for the format touches no file. */
    static final EntryFormat FORMAT =
            FleetFile.in(new FileStorage(Path.of("unused"))).entryFormat();

    private Ledger ledger = Ledger.EMPTY;

    @Override
    public EntryFormat entryFormat() {
        return FORMAT;
    }

    @Override
    public Ledger load() {
        return ledger;
    }

    @Override
    public Mono<Void> save(Ledger next) {
        return Mono.fromRunnable(() -> ledger = next);
    }
}
