package io.gattway.fleet.streams;

import static java.util.Objects.requireNonNull;

import io.gattway.events.Event;
import io.gattway.fleet.members.MemberList;
import io.gattway.fleet.messaging.Wire;
import io.gattway.fleet.pipes.Peers;
import io.gattway.fleet.pipes.Reply;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Keeps a feed from each gateway, this one included, while any stream wants events. Use it on the loop. */
final class Feeds {

    /** The bytes of one gateway's events that may be under way. */
    private static final int WINDOW = 128 * 1024;

    private final Loop loop;
    private final MemberList members;
    private final Peers peers;
    private final FeedServer own;
    private final Feed.Listener listener;
    private final Map<String, Feed> feeds = new HashMap<>();
    private @Nullable Interest interest;

    Feeds(Loop loop, MemberList members, Peers peers, FeedServer own, Feed.Listener listener) {
        this.loop = loop;
        this.members = members;
        this.peers = peers;
        this.own = own;
        this.listener = listener;
    }

    /** Null ends all. It completes once every gateway has been told, or has failed to answer. */
    Mono<Void> want(@Nullable Interest next) {
        boolean isLate = interest != null;
        interest = next;
        if (next == null) {
            feeds.values().forEach(Feed::dispose);
            feeds.clear();
            return Mono.empty();
        }
        addMissing(next, isLate);
        return Mono.when(feeds.values().stream().map(feed -> feed.want(next)).toList());
    }

    /** The members have changed. */
    void review() {
        if (interest == null) {
            return;
        }
        Set<String> online = members.online().keySet();
        List.copyOf(feeds.keySet()).stream()
                .filter(gateway -> !gateway.equals(members.name()) && !online.contains(gateway))
                .forEach(this::drop);
        addMissing(interest, true);
    }

    void drop(String gateway) {
        Optional.ofNullable(feeds.remove(gateway)).ifPresent(Feed::cutOff);
    }

    private void addMissing(Interest wanted, boolean isLate) {
        feeds.computeIfAbsent(members.name(), name -> new Feed(loop, name, new Own(own), wanted, false, listener));
        if (members.problem().isEmpty()) {
            members.online()
                    .keySet()
                    .forEach(other -> feeds.computeIfAbsent(
                            other, name -> new Feed(loop, name, new Other(peers, name), wanted, isLate, listener)));
        }
    }

    private record Own(FeedServer server) implements Feed.Source {

        @Override
        public Mono<Flux<Event>> open(FeedServer.Wish wish) {
            return server.open(wish, event -> true);
        }

        @Override
        public Mono<Void> change(FeedServer.Wish wish) {
            return Mono.fromRunnable(() -> server.change(wish));
        }
    }

    /** Its events are taken as they come, so none waits here. */
    private record Other(Peers peers, String gateway) implements Feed.Source {

        @Override
        public Mono<Flux<Event>> open(FeedServer.Wish wish) {
            return ask(FeedServer.OPEN, wish).map(reply -> RelayedEvents.read(requireNonNull(reply.items())));
        }

        @Override
        public Mono<Void> change(FeedServer.Wish wish) {
            return ask(FeedServer.CHANGE, wish).then();
        }

        private Mono<Reply> ask(String service, FeedServer.Wish wish) {
            return peers.request(
                    gateway, new Peers.Outgoing(service, Wire.write(wish).toArray(), 0, Claim.UNCOUNTED, WINDOW));
        }
    }
}
