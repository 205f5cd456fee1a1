package io.gattway.fleet.members;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.fleet.messaging.Bucket;
import io.gattway.fleet.messaging.Channel;
import io.gattway.fleet.messaging.Messaging;
import io.gattway.fleet.messaging.MessagingFault;
import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Text;
import io.gattway.loop.Alarm;
import io.gattway.loop.Backoff;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Keeps this gateway in the fleet. It holds its name as a lease in a bucket, so NATS decides between two gateways that
 * want one name. After any failure it connects and joins afresh. Use it on the loop.
 */
public final class Membership {

    private static final Logger log = LoggerFactory.getLogger(Membership.class);

    private static final String BUCKET = "gattway_members";

    /** How long an entry lasts. All members must agree on it, so it is no setting. */
    public static final Duration LEASE = ofSeconds(6);

    private static final Duration RENEWAL = LEASE.dividedBy(3);
    private static final Duration NAME_POLL = ofMillis(500);
    private static final Duration LOAD_WAIT = ofSeconds(20);
    private static final Duration STOP_WAIT = ofSeconds(2);
    private static final Backoff RETRIES = new Backoff(ofMillis(250), ofSeconds(3));

    /** Is told on the loop. */
    public interface Listener {

        /** The gateway has its name, and joins once this has completed. {@link #left} follows if that fails. */
        default Mono<Void> joining(Messaging.Connection connection) {
            return Mono.empty();
        }

        void joined(Channel channel);

        /** It may come with no join before it. */
        void left();
    }

    private final Loop loop;
    private final List<Listener> listeners = new ArrayList<>();
    private final Messaging messaging;
    private final String name;
    private final LongFunction<Member> self;
    private final Members others;
    private final MessagingFault nameTaken;
    private final Alarm next;
    private final Alarm echo;

    /** What belongs to the present attempt or connection. */
    private Disposable.Composite attempt = Disposables.composite();

    private @Nullable Bucket bucket;
    private @Nullable String problem = "The gateway has not joined the fleet yet.";
    private boolean isNameTaken;
    private int failures;
    private long joins;

    /** {@code self} is asked at each renewal, with the number of the join. */
    public Membership(Loop loop, Messaging messaging, String name, LongFunction<Member> self, Members others) {
        this.loop = loop;
        this.messaging = messaging;
        this.name = name;
        this.self = self;
        this.others = others;
        this.nameTaken = new MessagingFault(
                "Another gateway has the name %s. Give each its own gattway.fleet.name. After a crash, a name is free again within %s."
                        .formatted(name, Text.of(LEASE)));
        this.next = new Alarm(loop);
        this.echo = new Alarm(loop);
    }

    /** Why the gateway is not in the fleet, if that is so. */
    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    public void listen(Listener listener) {
        listeners.add(listener);
    }

    boolean awaitsName() {
        return isNameTaken
                && joins == 0
                && failures * NAME_POLL.toMillis() <= LEASE.plus(RENEWAL).toMillis();
    }

    public long joins() {
        return joins;
    }

    public void start() {
        attempt = Disposables.composite();
        step(messaging.connect(), connection -> {
            attempt.add(connection::close);
            step(connection.whenLost(), this::failed);
            step(connection.bucket(BUCKET, LEASE), members -> join(members, connection));
        });
    }

    /** Gives up the name, so that the others know at once and a restart need not wait for it. */
    public Mono<Void> stop() {
        Bucket held = bucket;
        next.cancel();
        echo.cancel();
        bucket = null;
        problem = "The gateway is stopping.";
        Mono<Void> release = held == null
                ? Mono.empty()
                : ownEntry(held)
                        .flatMap(own -> held.delete(name, own.revision()))
                        .onErrorComplete();
        return Mono.firstWithSignal(release, loop.delay(STOP_WAIT))
                .then(loop.enter(() -> Mono.fromRunnable(this::disconnect)));
    }

    /** The entry of an earlier connection of this run may still be there. */
    private void join(Bucket members, Messaging.Connection connection) {
        Bytes entry = Wire.write(self.apply(joins + 1));
        Mono<Long> claim = members.create(name, entry)
                .switchIfEmpty(
                        Mono.defer(() -> ownEntry(members)).flatMap(own -> members.update(name, entry, own.revision())))
                .switchIfEmpty(Mono.error(nameTaken));
        Disposable.Composite own = attempt;
        Mono<Void> watch = Mono.defer(() -> members.watch(seen -> loop.execute(() -> {
            if (!own.isDisposed()) {
                seen(seen);
            }
        })));
        others.listening();
        step(claim, revision -> {
            bucket = members;
            joins++;
            awaitEcho();
            renewSoon(members, revision);
            Mono<Void> loading = Flux.fromIterable(listeners)
                    .concatMap(listener -> loop.enter(() -> listener.joining(connection)))
                    .then();
            Mono<Void> tooSlow = loop.delay(LOAD_WAIT)
                    .then(Mono.error(new MessagingFault(
                            "NATS has not given the fleet's state within " + Text.of(LOAD_WAIT) + ".")));
            step(Mono.firstWithSignal(watch.then(loading), tooSlow).thenReturn(connection.channel()), this::joined);
        });
    }

    private void joined(Channel channel) {
        log.info("The gateway has joined the fleet as {}", name);
        problem = null;
        listeners.forEach(listener -> listener.joined(channel));
    }

    /** Whether NATS has the entry of that start of a gateway. The answer may be a moment old. */
    Mono<Boolean> hasEntry(String member, String run) {
        return bucket == null
                ? Mono.error(new MessagingFault("The gateway is not in the fleet."))
                : bucket.get(member)
                        .filter(entry -> !entry.value().isEmpty())
                        // One that cannot be read is of a live gateway with another release.
                        .map(entry -> Member.parse(entry.value())
                                .map(Member::run)
                                .orElse(run)
                                .equals(run))
                        .defaultIfEmpty(false);
    }

    private Mono<Bucket.Entry> ownEntry(Bucket members) {
        String run = self.apply(joins).run();
        return members.get(name)
                .filter(entry -> Member.parse(entry.value())
                        .filter(holder -> holder.run().equals(run))
                        .isPresent());
    }

    private void renewSoon(Bucket members, long revision) {
        next.set(RENEWAL, () -> {
            Mono<Long> renewal = members.update(name, Wire.write(self.apply(joins)), revision)
                    .switchIfEmpty(Mono.error(() -> new MessagingFault(
                            "The gateway's entry in NATS has expired. It, or NATS, has been paused or overloaded.")));
            step(renewal, renewed -> {
                failures = 0;
                if (bucket != null) {
                    renewSoon(members, renewed);
                }
            });
        });
    }

    private void seen(Bucket.Entry entry) {
        if (!entry.key().equals(name)) {
            others.heard(entry);
        } else if (bucket != null) {
            awaitEcho();
            others.echoed();
        }
    }

    /** In a cluster, the server that feeds the watch can fail while another takes the writes. */
    private void awaitEcho() {
        echo.set(LEASE, () -> failed(new MessagingFault("NATS has passed on no news for " + Text.of(LEASE) + ".")));
    }

    private <T> void step(Mono<T> work, Consumer<T> onResult) {
        Mono<Runnable> outcome = work.<Runnable>map(result -> () -> onResult.accept(result))
                .onErrorResume(failure -> Mono.just(() -> failed(failure)));
        Disposable.Composite own = attempt;
        Disposable.Swap running = Disposables.swap();
        own.add(running);
        running.update(loop.observe(outcome.flux(), task -> {
            own.remove(running);
            task.run();
        }));
    }

    private void failed(Throwable fault) {
        String cause = String.valueOf(fault.getMessage());
        if (!cause.equals(problem)) {
            log.warn("The gateway is not in the fleet. {} It serves its own devices, and goes on trying.", cause);
        }
        problem = cause;
        isNameTaken = fault.equals(nameTaken);
        failures++;
        disconnect();
        next.set(awaitsName() ? NAME_POLL : RETRIES.after(failures, loop.random()), this::start);
    }

    private void disconnect() {
        bucket = null;
        next.cancel();
        echo.cancel();
        attempt.dispose();
        others.cutOff();
        listeners.forEach(Listener::left);
    }
}
