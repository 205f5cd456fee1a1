package io.gattway.fleet.nats;

import io.gattway.fleet.messaging.Bucket;
import io.gattway.gatt.Bytes;
import io.nats.client.JetStreamApiException;
import io.nats.client.KeyValue;
import io.nats.client.api.KeyValueEntry;
import io.nats.client.api.KeyValueWatcher;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** A key-value bucket of JetStream. */
record NatsBucket(KeyValue values, NatsConnection connection) implements Bucket {

    private static final int WRONG_REVISION = 10071;

    /** A cluster may give a watch to a server that is down, and then never answers. Each try is placed afresh. */
    private static final int WATCH_RETRIES = 4;

    @Override
    public Mono<Long> create(String key, Bytes value) {
        return ifUnchanged(() -> values.create(key, value.toArray()));
    }

    @Override
    public Mono<Long> update(String key, Bytes value, long revision) {
        return ifUnchanged(() -> values.update(key, value.toArray(), revision));
    }

    @Override
    public Mono<Void> delete(String key, long revision) {
        return ifUnchanged(() -> {
                    values.delete(key, revision);
                    return revision;
                })
                .then();
    }

    @Override
    public Mono<Entry> get(String key) {
        return connection.call(() -> values.get(key)).map(NatsBucket::entryOf);
    }

    @Override
    public Mono<Void> watch(Consumer<Entry> watcher) {
        Sinks.Empty<Void> caughtUp = Sinks.empty();
        return connection
                .call(() -> values.watchAll(new KeyValueWatcher() {
                    @Override
                    public void watch(KeyValueEntry entry) {
                        watcher.accept(entryOf(entry));
                    }

                    @Override
                    public void endOfData() {
                        caughtUp.tryEmitEmpty();
                    }
                }))
                .retry(WATCH_RETRIES)
                .then(caughtUp.asMono());
    }

    private Mono<Long> ifUnchanged(Callable<Long> write) {
        return connection.call(() -> {
            try {
                return write.call();
            } catch (JetStreamApiException e) {
                if (e.getApiErrorCode() != WRONG_REVISION) {
                    throw e;
                }
                return null;
            }
        });
    }

    private static Entry entryOf(KeyValueEntry entry) {
        byte[] value = entry.getValue();
        return new Entry(entry.getKey(), value == null ? Bytes.EMPTY : Bytes.of(value), entry.getRevision());
    }
}
