package io.gattway.fleet;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.device.link.Connection;
import io.gattway.fleet.messaging.Bucket;
import io.gattway.fleet.messaging.Channel;
import io.gattway.fleet.messaging.Messaging;
import io.gattway.fleet.messaging.MessagingFault;
import io.gattway.gatt.Bytes;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** A NATS server in virtual time, whose buckets' entries expire unannounced. */
public final class FakeNats {

    private static final Duration LATENCY = ofMillis(1);
    private static final Duration PATIENCE = ofSeconds(2);
    private static final int MAX_PAYLOAD = 1024 * 1024;

    /** Those of the messages that gateways have sent, without the buckets'. */
    public long bytesSent;

    /** Asked of each message, by its subject. */
    Predicate<String> loses = subject -> false;

    private final Loop loop;
    private final Map<String, Store> buckets = new HashMap<>();
    private final List<Session> sessions = new ArrayList<>();
    private boolean isRunning = true;

    public FakeNats(Loop loop) {
        this.loop = loop;
    }

    /** One gateway's way to it. */
    public final class Client implements Messaging {

        /** Nothing passes either way, and nobody is told. */
        public boolean isCutOff;

        /** Writes pass, but no news comes back. */
        boolean hasDeadWatch;

        /** How long messages take to reach it. Lower it only while none is on its way. */
        public Duration lag = Duration.ZERO;

        int attempts;

        @Override
        public Mono<Connection> connect() {
            attempts++;
            return call(() -> {
                var session = new Session(this);
                sessions.add(session);
                return session;
            });
        }

        private <T> Mono<T> call(Supplier<T> work) {
            return loop.delay(LATENCY)
                    .then(Mono.defer(() -> isRunning && !isCutOff
                            ? Mono.fromSupplier(work).delayUntil(result -> loop.delay(LATENCY))
                            : loop.delay(PATIENCE).then(Mono.error(new MessagingFault("It does not answer.")))));
        }
    }

    /** It forgets all but the durable buckets. */
    public void kill() {
        isRunning = false;
        buckets.values().removeIf(bucket -> bucket.lifetime != null);
        List.copyOf(sessions).forEach(session -> {
            session.close();
            session.lost.tryEmitValue(new MessagingFault("The connection was lost."));
        });
    }

    /** Call it while the server is down. */
    void loseDisk() {
        buckets.clear();
    }

    /** Copies the durable buckets. Run the result while the server is down, to put the copy back. */
    Runnable backUp() {
        Map<String, Store> copy = durableCopyOf(buckets);
        return () -> {
            buckets.clear();
            buckets.putAll(durableCopyOf(copy));
        };
    }

    private Map<String, Store> durableCopyOf(Map<String, Store> stores) {
        Map<String, Store> copies = new HashMap<>();
        stores.forEach((name, store) -> {
            if (store.lifetime == null) {
                var copy = new Store(null);
                copy.stored.putAll(store.stored);
                copy.revision = store.revision;
                copies.put(name, copy);
            }
        });
        return copies;
    }

    public void start() {
        isRunning = true;
    }

    int connections() {
        return sessions.size();
    }

    long put(String bucket, String key, Bytes value) {
        return buckets.get(bucket).put(key, value);
    }

    Optional<Bytes> get(String bucket, String key) {
        return Optional.ofNullable(buckets.get(bucket))
                .flatMap(store -> store.current(key))
                .map(Bucket.Entry::value)
                .filter(value -> !value.isEmpty());
    }

    private final class Store {

        private record Stored(Bucket.Entry entry, long ticks) {}

        private final Duration lifetime;
        private final Map<String, Stored> stored = new HashMap<>();
        private final List<Consumer<Bucket.Entry>> watchers = new ArrayList<>();
        private long revision;

        Store(Duration lifetime) {
            this.lifetime = lifetime;
        }

        long put(String key, Bytes value) {
            if (value.length() > MAX_PAYLOAD) {
                throw new MessagingFault("The message is too large.");
            }
            var entry = new Bucket.Entry(key, value, ++revision);
            stored.put(key, new Stored(entry, loop.ticks()));
            watchers.forEach(watcher -> watcher.accept(entry));
            return revision;
        }

        Optional<Bucket.Entry> current(String key) {
            return Optional.ofNullable(stored.get(key))
                    .filter(each -> lifetime == null || loop.since(each.ticks()).compareTo(lifetime) < 0)
                    .map(Stored::entry);
        }
    }

    private record OpenBucket(Store store, Session session) implements Bucket {

        @Override
        public Mono<Long> create(String key, Bytes value) {
            return session.client.call(() ->
                    store.current(key).filter(entry -> !entry.value().isEmpty()).isEmpty()
                            ? (Long) store.put(key, value)
                            : null);
        }

        @Override
        public Mono<Long> update(String key, Bytes value, long expected) {
            return session.client.call(() -> store.current(key)
                    .filter(entry -> entry.revision() == expected)
                    .map(entry -> store.put(key, value))
                    .orElse(null));
        }

        @Override
        public Mono<Void> delete(String key, long expected) {
            return update(key, Bytes.EMPTY, expected).then();
        }

        /** As in jnats, a deleted key gives nothing. */
        @Override
        public Mono<Entry> get(String key) {
            return session.client.call(() ->
                    store.current(key).filter(entry -> !entry.value().isEmpty()).orElse(null));
        }

        @Override
        public Mono<Void> watch(Consumer<Entry> next) {
            Consumer<Entry> watcher = entry -> session.tell(next, entry);
            return session.client
                    .call(() -> {
                        store.watchers.add(watcher);
                        store.stored.keySet().stream()
                                .flatMap(key -> store.current(key).stream())
                                .sorted(Comparator.comparing(Entry::revision))
                                .forEach(watcher);
                        return this;
                    })
                    .then();
        }
    }

    private final class Session implements Messaging.Connection, Channel {

        private final Client client;
        private final Sinks.One<MessagingFault> lost = Sinks.one();
        private final Map<String, Function<Bytes, Mono<Bytes>>> handlers = new HashMap<>();

        Session(Client client) {
            this.client = client;
        }

        @Override
        public Mono<Bucket> bucket(String name, Duration lifetime) {
            return client.call(() -> new OpenBucket(buckets.computeIfAbsent(name, first -> new Store(lifetime)), this));
        }

        @Override
        public Mono<Bucket> durableBucket(String name) {
            return bucket(name, null);
        }

        @Override
        public Mono<MessagingFault> whenLost() {
            return lost.asMono();
        }

        @Override
        public void close() {
            sessions.remove(this);
        }

        @Override
        public Channel channel() {
            return this;
        }

        @Override
        public void publish(String subject, Bytes message) {
            request(subject, message).subscribe();
        }

        @Override
        public void subscribe(String subject, Consumer<Bytes> handler) {
            serve(subject, message -> Mono.fromRunnable(() -> handler.accept(message)));
        }

        @Override
        public Mono<Bytes> request(String subject, Bytes message) {
            bytesSent += message.length();
            if (!isReachable() || message.length() > MAX_PAYLOAD || loses.test(subject)) {
                return Mono.never();
            }
            return Flux.fromIterable(List.copyOf(sessions))
                    .filter(other -> other.handlers.containsKey(subject))
                    .flatMap(other -> loop.delay(LATENCY.plus(other.client.lag))
                            .then(Mono.defer(() -> other.isReachable()
                                    ? other.handlers.get(subject).apply(message)
                                    : Mono.empty())))
                    .concatWith(Mono.never())
                    .next();
        }

        @Override
        public void serve(String subject, Function<Bytes, Mono<Bytes>> handler) {
            handlers.put(subject, handler);
        }

        private boolean isReachable() {
            return sessions.contains(this) && !client.isCutOff;
        }

        void tell(Consumer<Bucket.Entry> watcher, Bucket.Entry entry) {
            loop.after(LATENCY, () -> {
                if (isReachable() && !client.hasDeadWatch) {
                    watcher.accept(entry);
                }
            });
        }
    }
}
