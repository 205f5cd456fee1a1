package io.gattway.mqtt.client;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttClientBuilder;
import com.hivemq.client.mqtt.MqttClientExecutorConfig;
import com.hivemq.client.mqtt.MqttClientSslConfig;
import com.hivemq.client.mqtt.MqttClientTransportConfig;
import com.hivemq.client.mqtt.exceptions.MqttClientStateException;
import com.hivemq.client.mqtt.exceptions.MqttSessionExpiredException;
import io.gattway.device.link.Connection;
import io.gattway.mqtt.broker.Broker;
import io.gattway.mqtt.broker.BrokerFault;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.Received;
import io.gattway.mqtt.broker.TopicFilter;
import io.gattway.upstream.Login;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Connects through HiveMQ's client. Each connection has a client of its own that never reconnects, because one that does
 * blocks its callers before the first connect, and later takes messages without bound.
 */
public final class HiveBroker implements Broker {

    private static final int CONNECT_SECONDS = 10;

    /** Not the gateway's I/O thread, since the library looks up the broker's name on it and blocks. */
    private static final Executor IO_THREAD = task -> {
        var thread = new Thread(task, "gattway-mqtt-io");
        thread.setDaemon(true);
        thread.start();
    };

    /**
     * How to connect.
     *
     * @param tls is asked at each connect, so that a renewed certificate is used. Without it, the JVM's own are trusted.
     * @param maxMessage the most bytes that are taken in one packet
     */
    public record Options(
            BrokerAddress address,
            boolean isVersion5,
            String clientId,
            @Nullable Login login,
            @Nullable Supplier<SslBundle> tls,
            Duration keepAlive,
            int maxMessage) {}

    private final Options options;
    private final Faults faults;

    public HiveBroker(Options options) {
        this.options = options;
        this.faults = new Faults(options.address(), options.isVersion5());
    }

    @Override
    public Mono<Connection> connect(Message will, Consumer<Received> receiver) {
        return Mono.defer(() -> new HiveConnection().open(will, receiver));
    }

    private MqttClientBuilder clientBuilder() {
        return MqttClient.builder()
                .identifier(options.clientId())
                .transportConfig(MqttClientTransportConfig.builder()
                        .serverHost(options.address().bareHost())
                        .serverPort(options.address().port())
                        .sslConfig(options.address().isTls() ? tls() : null)
                        .socketConnectTimeout(CONNECT_SECONDS, SECONDS)
                        .mqttConnectTimeout(CONNECT_SECONDS, SECONDS)
                        .build())
                .executorConfig(MqttClientExecutorConfig.builder()
                        .nettyExecutor(IO_THREAD)
                        .nettyThreads(1)
                        // Messages are handled as they are read, so a flood waits in the socket and not in the heap.
                        .applicationScheduler(io.reactivex.schedulers.Schedulers.from(Runnable::run))
                        .build());
    }

    private MqttClientSslConfig tls() {
        if (options.tls() == null) {
            return MqttClientSslConfig.builder().build();
        }
        SslBundle bundle = options.tls().get();
        return MqttClientSslConfig.builder()
                .keyManagerFactory(bundle.getManagers().getKeyManagerFactory())
                .trustManagerFactory(bundle.getManagers().getTrustManagerFactory())
                .protocols(listOf(bundle.getOptions().getEnabledProtocols()))
                .cipherSuites(listOf(bundle.getOptions().getCiphers()))
                .build();
    }

    private static @Nullable List<String> listOf(String @Nullable [] names) {
        return names == null ? null : List.of(names);
    }

    private final class HiveConnection implements Connection {

        /** All calls of the library are made here, as some can block. */
        private final Scheduler caller = Schedulers.newSingle("gattway-mqtt", true);

        private final Sinks.One<BrokerFault> lost = Sinks.one();
        private volatile @Nullable Protocol protocol;

        Mono<Connection> open(Message will, Consumer<Received> receiver) {
            return Mono.defer(() -> {
                        MqttClientBuilder builder = clientBuilder()
                                .addDisconnectedListener(end -> lost.tryEmitValue(faults.ofLoss(end.getCause())));
                        Protocol made =
                                options.isVersion5() ? new Mqtt5(builder, options) : new Mqtt3(builder, options);
                        protocol = made;
                        return resultOf(made.connect(will, receiver));
                    })
                    .subscribeOn(caller)
                    .onErrorMap(faults::ofConnect)
                    .doOnError(failure -> caller.dispose())
                    .then(Mono.fromSupplier(() -> {
                        lost.asMono().subscribe(fault -> caller.dispose());
                        return this;
                    }));
        }

        @Override
        public Mono<List<TopicFilter>> subscribe(List<TopicFilter> filters) {
            return call(made -> made.subscribe(filters)).onErrorReturn(filters);
        }

        @Override
        public Mono<Void> publish(Message message) {
            return call(made -> made.publish(message)).onErrorMap(Faults::ofRefusal);
        }

        @Override
        public Mono<BrokerFault> whenLost() {
            return lost.asMono();
        }

        @Override
        public Mono<Void> close() {
            return Mono.defer(() -> resultOf(requireNonNull(protocol).disconnect()))
                    .onErrorComplete()
                    .doFinally(end -> caller.dispose());
        }

        private <T> Mono<T> call(Function<Protocol, CompletableFuture<T>> work) {
            return Mono.defer(() -> resultOf(work.apply(requireNonNull(protocol))))
                    .subscribeOn(caller)
                    .onErrorResume(HiveBroker::isLoss, loss -> Mono.never());
        }
    }

    /** Reactor would log a failure that comes after its caller has left, as many do when a connection ends. */
    private static <T> Mono<T> resultOf(CompletableFuture<T> work) {
        CompletableFuture<Mono<T>> outcome = work.handle((value, failure) -> failure == null
                ? Mono.justOrEmpty(value)
                : Mono.error(failure instanceof CompletionException ? requireNonNull(failure.getCause()) : failure));
        return Mono.fromFuture(outcome, true).flatMap(Function.identity());
    }

    private static boolean isLoss(Throwable failure) {
        return failure instanceof MqttSessionExpiredException
                || failure instanceof MqttClientStateException
                || failure instanceof RejectedExecutionException;
    }
}
