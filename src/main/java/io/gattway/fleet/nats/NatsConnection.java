package io.gattway.fleet.nats;

import static java.util.Objects.requireNonNull;

import io.gattway.fleet.messaging.Bucket;
import io.gattway.fleet.messaging.Channel;
import io.gattway.fleet.messaging.Messaging;
import io.gattway.fleet.messaging.MessagingFault;
import io.nats.client.Connection;
import io.nats.client.ConnectionListener;
import io.nats.client.ErrorListener;
import io.nats.client.JetStreamApiException;
import io.nats.client.JetStreamOptions;
import io.nats.client.KeyValueManagement;
import io.nats.client.KeyValueOptions;
import io.nats.client.Nats;
import io.nats.client.Options;
import io.nats.client.api.KeyValueConfiguration;
import io.nats.client.api.StorageType;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** One connection of jnats, whose calls block. They are made one at a time, on a thread that it has for that. */
final class NatsConnection implements Messaging.Connection {

    private static final int STREAM_NOT_FOUND = 10059;

    private static final KeyValueOptions BUCKET_OPTIONS = KeyValueOptions.builder(JetStreamOptions.builder()
                    .requestTimeout(NatsMessaging.PATIENCE)
                    .build())
            .build();

    private final Servers servers;
    private final Faults faults;
    private final ExecutorService caller = Executors.newSingleThreadExecutor(task -> {
        var thread = new Thread(task, "gattway-fleet");
        thread.setDaemon(true);
        return thread;
    });
    private final Sinks.One<MessagingFault> lost = Sinks.one();

    /** The library tells a failure's cause only to its listener. */
    private volatile @Nullable Throwable complaint;

    private volatile @Nullable Channel channel;

    /** Only the calling thread uses it. */
    private @Nullable Connection connection;

    NatsConnection(Servers servers) {
        this.servers = servers;
        this.faults = new Faults(servers);
    }

    Mono<Messaging.Connection> open(Callable<Options.Builder> options) {
        return call(() -> {
                    var listener = new Listener();
                    connection = Nats.connect(options.call()
                            .errorListener(listener)
                            .connectionListener(listener)
                            .build());
                    channel = new NatsChannel(connection);
                    return (Messaging.Connection) this;
                })
                .doOnError(failure -> close())
                .doOnCancel(this::close);
    }

    /** What lasts for seconds or minutes need not wear out a disk. */
    @Override
    public Mono<Bucket> bucket(String name, Duration lifetime) {
        return bucket(name, KeyValueConfiguration.builder().ttl(lifetime).storageType(StorageType.Memory));
    }

    @Override
    public Mono<Bucket> durableBucket(String name) {
        return bucket(name, KeyValueConfiguration.builder().storageType(StorageType.File));
    }

    private Mono<Bucket> bucket(String name, KeyValueConfiguration.Builder ifNew) {
        return call(() -> {
            Connection open = requireNonNull(connection);
            KeyValueManagement buckets = open.keyValueManagement(BUCKET_OPTIONS);
            try {
                buckets.getStatus(name);
            } catch (JetStreamApiException e) {
                if (e.getApiErrorCode() != STREAM_NOT_FOUND) {
                    throw e;
                }
                buckets.create(ifNew.name(name).replicas(servers.replicas()).build());
            }
            return new NatsBucket(open.keyValue(name, BUCKET_OPTIONS), this);
        });
    }

    @Override
    public Channel channel() {
        return requireNonNull(channel);
    }

    @Override
    public Mono<MessagingFault> whenLost() {
        return lost.asMono();
    }

    /** It comes after the call that is under way, which may be the one that connects. */
    @Override
    public void close() {
        call(() -> {
                    if (connection != null) {
                        connection.close();
                    }
                    return null;
                })
                .onErrorComplete()
                .subscribe();
        caller.shutdown();
    }

    /** Null gives nothing. Cancelling drops a call that waits, but does not interrupt the library. */
    <T> Mono<T> call(Callable<@Nullable T> work) {
        return Mono.<T>create(sink -> {
                    var isCancelled = new AtomicBoolean();
                    sink.onCancel(() -> isCancelled.set(true));
                    caller.execute(() -> {
                        try {
                            sink.success(isCancelled.get() ? null : work.call());
                        } catch (Exception e) {
                            if (!isCancelled.get()) {
                                sink.error(e);
                            }
                        }
                    });
                })
                .onErrorMap(failure -> faults.of(failure, complaint));
    }

    private final class Listener implements ErrorListener, ConnectionListener {

        @Override
        public void errorOccurred(Connection source, String error) {
            complaint = new Faults.Refusal(error);
        }

        /** A server that refuses hangs up next, and that is not the cause. */
        @Override
        public void exceptionOccurred(Connection source, Exception failure) {
            if (!(complaint instanceof Faults.Refusal)) {
                complaint = failure;
            }
        }

        @Override
        @SuppressWarnings("deprecation") // The library leaves it abstract.
        public void connectionEvent(Connection source, Events event) {
            if (event == Events.CLOSED) {
                lost.tryEmitValue(faults.ofLoss());
            }
        }
    }
}
