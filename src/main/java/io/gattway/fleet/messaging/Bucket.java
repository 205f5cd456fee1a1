package io.gattway.fleet.messaging;

import io.gattway.gatt.Bytes;
import java.util.function.Consumer;
import reactor.core.publisher.Mono;

/** Values by key, on which all members agree. A read may be stale, so only the result of a write decides anything. */
public interface Bucket {

    /**
     * One version of a key.
     *
     * @param value empty if the key has been deleted
     * @param revision rises with each write to the bucket
     */
    record Entry(String key, Bytes value, long revision) {}

    /** Gives the revision, or nothing if the key has a value. */
    Mono<Long> create(String key, Bytes value);

    /** Gives the new revision, or nothing if the key is no longer at this one. */
    Mono<Long> update(String key, Bytes value, long revision);

    /** Does nothing if the key is no longer at this revision. */
    Mono<Void> delete(String key, long revision);

    Mono<Entry> get(String key);

    /**
     * Gives each key's entry, completes, and goes on to give each write for as long as the connection lasts. NATS is
     * not read while the watcher runs.
     */
    Mono<Void> watch(Consumer<Entry> watcher);
}
