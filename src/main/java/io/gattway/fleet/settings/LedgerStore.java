package io.gattway.fleet.settings;

import reactor.core.publisher.Mono;

/** Where the ledger outlives the process. Loading may block; saving must not, and may end on any thread. */
public interface LedgerStore {

    /** The form of the entries whose fields the ledger speaks of. */
    EntryFormat entryFormat();

    Ledger load();

    /** Completes once it would survive a power cut. Saves take effect in the order in which they were started. */
    Mono<Void> save(Ledger ledger);
}
