package io.gattway.fleet;

import static java.time.Duration.ofDays;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** A NATS server in virtual time, with one bucket whose entries expire unannounced. */
final class FakeNats {

    private static final Duration LATENCY = ofMillis(1);
    private static final Duration PATIENCE = ofSeconds(2);

    private record Stored(Bucket.Entry entry, long ticks) {}

    /** Those of the messages that gateways have sent, without the bucket's. */
    long bytesSent;

    private final Loop loop;
    private final Map<String, Stored> stored = new HashMap<>();
    private final List<Session> sessions = new ArrayList<>();
    private Duration lifetime = ofDays(1);
    private long revision;
    private boolean isRunning = true;

    FakeNats(Loop loop) {
        this.loop = loop;
    }

    /** One gateway's way to it. */
    final class Client implements Messaging {

        /** Nothing passes either way, and nobody is told. */
        boolean isCutOff;

        /** Writes pass, but no news comes back. */
        boolean hasDeadWatch;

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

    /** It forgets all entries. */
    void kill() {
        isRunning = false;
        stored.clear();
        revision = 0;
        List.copyOf(sessions).forEach(session -> {
            session.close();
            session.lost.tryEmitValue(new MessagingFault("The connection was lost."));
        });
    }

    void start() {
        isRunning = true;
    }

    int connections() {
        return sessions.size();
    }

    long put(String key, Bytes value) {
        var entry = new Bucket.Entry(key, value, ++revision);
        stored.put(key, new Stored(entry, loop.ticks()));
        sessions.forEach(session -> session.tell(entry));
        return revision;
    }

    private Optional<Bucket.Entry> current(String key) {
        return Optional.ofNullable(stored.get(key))
                .filter(each -> loop.since(each.ticks()).compareTo(lifetime) < 0)
                .map(Stored::entry);
    }

    private final class Session implements Messaging.Connection, Bucket, Channel {

        private final Client client;
        private final Sinks.One<MessagingFault> lost = Sinks.one();
        private final Map<String, Function<Bytes, Mono<Bytes>>> handlers = new HashMap<>();
        private Consumer<Entry> watcher = entry -> {};

        Session(Client client) {
            this.client = client;
        }

        @Override
        public Mono<Bucket> bucket(String name, Duration wanted) {
            lifetime = wanted;
            return client.call(() -> this);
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
        public Mono<Long> create(String key, Bytes value) {
            return client.call(() ->
                    current(key).filter(entry -> !entry.value().isEmpty()).isEmpty() ? (Long) put(key, value) : null);
        }

        @Override
        public Mono<Long> update(String key, Bytes value, long expected) {
            return client.call(() -> current(key)
                    .filter(entry -> entry.revision() == expected)
                    .map(entry -> put(key, value))
                    .orElse(null));
        }

        @Override
        public Mono<Void> delete(String key, long expected) {
            return update(key, Bytes.EMPTY, expected).then();
        }

        @Override
        public Mono<Entry> get(String key) {
            return client.call(() -> current(key).orElse(null));
        }

        @Override
        public Mono<Void> watch(Consumer<Entry> next) {
            return client.call(() -> {
                        watcher = next;
                        stored.keySet().forEach(key -> current(key).ifPresent(this::tell));
                        return this;
                    })
                    .then();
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
            return loop.delay(LATENCY)
                    .thenMany(Flux.defer(() -> Flux.fromIterable(List.copyOf(sessions))))
                    .filter(other -> !client.isCutOff && !other.client.isCutOff && other.handlers.containsKey(subject))
                    .flatMap(other -> other.handlers.get(subject).apply(message))
                    .concatWith(Mono.never())
                    .next();
        }

        @Override
        public void serve(String subject, Function<Bytes, Mono<Bytes>> handler) {
            handlers.put(subject, handler);
        }

        void tell(Entry entry) {
            loop.after(LATENCY, () -> {
                if (sessions.contains(this) && !client.isCutOff && !client.hasDeadWatch) {
                    watcher.accept(entry);
                }
            });
        }
    }
}
