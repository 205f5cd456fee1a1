package io.gattway.mqtt.broker;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.gatt.Text;
import io.gattway.loop.Alarm;
import io.gattway.loop.Backoff;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** Keeps a connection to the broker, with its subscriptions and the gateway's status. Use it on the loop. */
public final class BrokerSession {

    private static final Logger log = LoggerFactory.getLogger(BrokerSession.class);

    private static final Backoff RETRIES = new Backoff(ofMillis(500), ofSeconds(10));

    /** A connection that ends sooner counts as a failure, so that a broker which always hangs up is not hammered. */
    private static final Duration STEADY = ofSeconds(10);

    private static final Duration ECHO_WAIT = ofSeconds(5);
    private static final Duration STOP_WAIT = ofSeconds(2);
    private static final Duration POLL = ofMillis(20);

    private static final String NOT_YET = "The gateway has not connected to the broker yet.";

    /** Is told on the loop. */
    public interface Listener {

        /** A new connection stands, on which nothing has been received yet. */
        default void connected() {}

        /** The broker has sent what it retains for the subscriptions, and the outbox opens. */
        default void ready() {}

        /** The status says that a gateway with this prefix has left the broker, now or before this connection. */
        default void offlineSeen() {}
    }

    private record Route(TopicFilter filter, Consumer<Received> handler) {}

    private final Loop loop;
    private final Broker broker;
    private final Outbox outbox;
    private final Duration patience;
    private final Message online;
    private final Message offline;
    private final LatestValue status;
    private final Alarm alarm;
    private final List<Route> routes = new CopyOnWriteArrayList<>();
    private final List<Listener> listeners = new ArrayList<>();

    /** What belongs to the present attempt or connection. */
    private Disposable.Composite attempt = Disposables.composite();

    private Broker.@Nullable Connection connection;
    private @Nullable String problem = NOT_YET;
    private @Nullable String warning;
    private long connectedAt;
    private int failures;
    private long connects;

    /** {@code patience} is how long the broker may leave all that is sent to it unconfirmed. */
    public BrokerSession(Loop loop, Broker broker, Outbox outbox, Topics topics, Duration patience) {
        this.loop = loop;
        this.broker = broker;
        this.outbox = outbox;
        this.patience = patience;
        this.online = Message.retained(topics.status(), Topics.ONLINE);
        this.offline = Message.retained(topics.status(), Topics.OFFLINE);
        this.status = new LatestValue(outbox);
        this.alarm = new Alarm(loop);
        subscribe(TopicFilter.of(topics.status()), this::statusSeen);
    }

    public void listen(Listener listener) {
        listeners.add(listener);
    }

    /** It holds on this connection and all later ones. The handler runs on the loop. */
    public void subscribe(TopicFilter filter, Consumer<Received> handler) {
        subscribeAside(filter, message -> loop.execute(() -> handler.accept(message)));
    }

    /** The same, for a handler that has work to do off the loop. The broker is not read meanwhile. */
    public void subscribeAside(TopicFilter filter, Consumer<Received> handler) {
        routes.add(new Route(filter, handler));
        if (connection != null) {
            attempt.add(loop.observe(connection.subscribe(List.of(filter)).flux(), this::noteRefused));
        }
    }

    /** Why nothing can be sent, if that is so. */
    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    /** What is wrong with a connection that stands. */
    public Optional<String> warning() {
        return Optional.ofNullable(warning);
    }

    public long connects() {
        return connects;
    }

    public void start() {
        attempt = Disposables.composite();
        Mono<Runnable> outcome = broker.connect(offline, this::route)
                .<Runnable>map(opened -> () -> connected(opened))
                .onErrorResume(failure -> Mono.just(() -> failed(String.valueOf(failure.getMessage()))));
        attempt.add(loop.observe(outcome.flux(), Runnable::run));
    }

    /** Sends what waits, for as long as the broker takes it promptly, and says that the gateway is offline. */
    public Mono<Void> stop() {
        Mono<Void> flushed = Mono.defer(() -> loop.delay(POLL))
                .repeat(() -> outbox.isOpen() && !outbox.isIdle())
                .then();
        return briefly(flushed).then(Mono.defer(() -> {
            problem = "The gateway is stopping.";
            return leave();
        }));
    }

    /** Hangs up and leaves the status as it is, since another gateway goes on under it. It can be started again. */
    public void standBy() {
        problem = NOT_YET;
        failures = 0;
        Broker.Connection old = detach();
        if (old != null) {
            old.close().subscribe();
        }
    }

    private void route(Received message) {
        try {
            routes.stream()
                    .filter(route -> route.filter().matches(message.topic()))
                    .forEach(route -> route.handler().accept(message));
        } catch (RuntimeException e) {
            // The library would take it for the end of all subscriptions.
            log.error("A message on {} could not be handled", Text.quote(message.topic()), e);
        }
    }

    private void connected(Broker.Connection opened) {
        connection = opened;
        connectedAt = loop.ticks();
        connects++;
        warning = null;
        listeners.forEach(Listener::connected);
        attempt.add(loop.observe(opened.whenLost().flux(), fault -> {
            connection = null;
            failed(fault.detail());
        }));
        alarm.set(patience, this::stalled);
        List<TopicFilter> filters = routes.stream().map(Route::filter).toList();
        attempt.add(loop.observe(opened.subscribe(filters).flux(), refused -> {
            noteRefused(refused);
            awaitEcho(opened);
        }));
    }

    /** MQTT does not say when the last retained message has come. Our own status, sent after subscribing, comes behind it. */
    private void awaitEcho(Broker.Connection opened) {
        attempt.add(opened.publish(online).onErrorComplete().subscribe());
        alarm.set(ECHO_WAIT, () -> {
            warn(
                    "The broker has not passed on the gateway's own message to %s. Check that its user may read and write there."
                            .formatted(online.topic()));
            ready(opened);
        });
    }

    private void statusSeen(Received message) {
        boolean isOnline = message.payload().equals(Topics.ONLINE);
        if (connection != null && message.payload().equals(Topics.OFFLINE)) {
            listeners.forEach(Listener::offlineSeen);
        }
        if (connection == null || message.retained()) {
            return;
        }
        if (!outbox.isOpen() && isOnline) {
            ready(connection);
        } else if (!isOnline) {
            // It is the will of an earlier connection, or of another gateway with this prefix.
            status.set(online);
            status.resend();
        }
    }

    private void ready(Broker.Connection opened) {
        log.info("MQTT is connected");
        problem = null;
        outbox.open(opened);
        listeners.forEach(Listener::ready);
        watchProgress();
    }

    /** Pings alone would not show a broker that answers them and nothing else. */
    private void watchProgress() {
        Duration left = patience.minus(outbox.stalledFor());
        if (left.toMillis() > 0) {
            alarm.set(left, this::watchProgress);
        } else {
            stalled();
        }
    }

    private void stalled() {
        failed("The broker has confirmed nothing for %s. It is paused or overloaded, or the network is down."
                .formatted(Text.of(patience)));
    }

    private void failed(String cause) {
        failures = outbox.isOpen() && loop.since(connectedAt).compareTo(STEADY) >= 0 ? 1 : failures + 1;
        if (!cause.equals(problem)) {
            log.warn("MQTT is not connected. {} The gateway goes on trying.", cause);
        }
        problem = cause;
        leave().subscribe();
        alarm.set(RETRIES.after(failures, loop.random()), this::start);
    }

    /**
     * A connection that is closed on purpose sends no will. One that takes nothing any more cannot be closed so, and ends
     * when its pings go unanswered.
     */
    private Mono<Void> leave() {
        Broker.Connection old = detach();
        if (old == null) {
            return Mono.empty();
        }
        Mono<Void> goodbye = old.publish(offline)
                .onErrorComplete()
                .then(Mono.defer(old::close))
                .cache();
        return briefly(goodbye);
    }

    private Broker.@Nullable Connection detach() {
        Broker.Connection old = connection;
        connection = null;
        warning = null;
        alarm.cancel();
        attempt.dispose();
        outbox.close();
        return old;
    }

    private Mono<Void> briefly(Mono<Void> work) {
        return Mono.firstWithSignal(work, loop.delay(STOP_WAIT));
    }

    private void noteRefused(List<TopicFilter> refused) {
        if (!refused.isEmpty()) {
            warn("The broker has refused to let the gateway read %s. Check its access rules."
                    .formatted(refused.stream().map(TopicFilter::text).collect(Collectors.joining(", "))));
        }
    }

    private void warn(String text) {
        log.warn("{}", text);
        warning = text;
    }
}
