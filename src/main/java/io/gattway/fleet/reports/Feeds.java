package io.gattway.fleet.reports;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.fleet.members.Member;
import io.gattway.fleet.members.MemberList;
import io.gattway.fleet.messaging.Wire;
import io.gattway.fleet.pipes.Peers;
import io.gattway.fleet.pipes.Reply;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import io.gattway.memory.Pool;
import io.gattway.publishing.Colleagues;
import io.gattway.publishing.Wanted;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Keeps a stream of reports open from each other gateway. Use it on the loop. */
final class Feeds {

    private static final Duration REVIEW = ofMillis(500);
    private static final int WINDOW_BYTES = 256 * 1024;

    /** A restart of a gateway's Bluetooth stack or of NATS is over sooner, and takes no device offline. */
    private static final Duration PATIENCE = ofSeconds(10);

    private final Loop loop;
    private final MemberList members;
    private final Predicate<String> hasShutDown;
    private final Peers peers;
    private final byte[] request;
    private final Pool memory;
    private final Colleagues.Losses losses;
    private final Feed.Listener listener;
    private final Map<String, Stream> streams = new TreeMap<>();

    /** When each gateway was last known to be listening on this one's behalf. */
    private final Map<String, Long> listenedAt = new HashMap<>();

    private final Disposable.Swap reviews = Disposables.swap();

    Feeds(
            Loop loop,
            MemberList members,
            Predicate<String> hasShutDown,
            Peers peers,
            Wanted wanted,
            Pool memory,
            Colleagues.Losses losses,
            Feed.Listener listener) {
        this.loop = loop;
        this.members = members;
        this.hasShutDown = hasShutDown;
        this.peers = peers;
        this.request = Wire.write(wanted).toArray();
        this.memory = memory;
        this.losses = losses;
        this.listener = listener;
    }

    void start() {
        reviews.update(loop.repeat(REVIEW, round -> review()));
    }

    void stop() {
        reviews.dispose();
        streams.values().forEach(Stream::close);
        streams.clear();
    }

    /** By the names of the gateways that have it. */
    Map<String, RemoteDevice> viewsOf(DeviceAddress address) {
        Map<String, RemoteDevice> views = new TreeMap<>();
        streams.forEach((name, stream) -> stream.feed.find(address).ifPresent(view -> views.put(name, view)));
        return views;
    }

    /** Whether what the devices in its range send would arrive here, or would have a moment ago. */
    boolean isListening(String gateway) {
        return listenedAt.containsKey(gateway);
    }

    /** A report shows it sooner than the list of members does. */
    void heardFrom(String gateway) {
        listenedAt.put(gateway, loop.ticks());
    }

    private void review() {
        listenedAt.values().removeIf(ticks -> loop.since(ticks).compareTo(PATIENCE) > 0);
        if (members.problem().isEmpty()) {
            members.online().forEach(this::review);
        }
    }

    private void review(String gateway, Member member) {
        Stream known = streams.get(gateway);
        if (known == null) {
            var stream = new Stream(gateway);
            streams.put(gateway, stream);
            stream.open();
        } else if (known.isOpen && member.problem() == null) {
            heardFrom(gateway);
        }
    }

    private final class Stream {

        private final String gateway;
        private final Claim claim = memory.newClaim();
        private final Feed feed;
        private final Disposable.Swap reading = Disposables.swap();
        private boolean isOpen;

        Stream(String gateway) {
            this.gateway = gateway;
            this.feed = new Feed(loop, gateway, claim, losses, listener);
        }

        void open() {
            Flux<Runnable> steps = peers.request(
                            gateway, new Peers.Outgoing(Relay.SERVICE, request, loop.ticks(), claim, WINDOW_BYTES))
                    .flatMapMany(this::stepsOf)
                    .onErrorComplete()
                    .concatWith(Mono.just(this::ended));
            reading.update(loop.observe(steps, Runnable::run));
        }

        private Flux<Runnable> stepsOf(Reply reply) {
            isOpen = true;
            // The devices' past comes first, and would not be sent for one that still counts as offline.
            Optional.ofNullable(members.online().get(gateway)).ifPresent(member -> review(gateway, member));
            return Optional.ofNullable(reply.items()).orElseGet(Flux::empty).map(item -> () -> feed.received(item));
        }

        private void ended() {
            if (isOpen && !hasShutDown.test(gateway)) {
                losses.lost(1, "The stream from the gateway %s has broken, which counts as one.".formatted(gateway));
            }
            streams.remove(gateway, this);
            feed.releaseAll();
            close();
        }

        void close() {
            reading.dispose();
            claim.release();
        }
    }
}
