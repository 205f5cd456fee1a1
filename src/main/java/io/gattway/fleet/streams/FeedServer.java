package io.gattway.fleet.streams;

import io.gattway.device.DeviceObservation;
import io.gattway.device.Streams;
import io.gattway.events.Event;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.fleet.messaging.Wire;
import io.gattway.fleet.pipes.Peers;
import io.gattway.fleet.pipes.Reply;
import io.gattway.fleet.pipes.Request;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Sends this gateway's events about devices to those that ask, and scans for them. Use it on the loop. */
public final class FeedServer {

    static final String OPEN = "events";
    static final String CHANGE = "events.change";

    /** {@code feed} is the asker's own number for it. */
    record Wish(long feed, Interest interest) {}

    private final Loop loop;
    private final Streams streams;
    private final DeviceObservation gateway;
    private final Map<Long, Served> feeds = new HashMap<>();

    private final class Served {

        final Disposable.Swap scan = Disposables.swap();
        Interest interest;

        Served(Interest first) {
            this.interest = first;
        }

        void want(Interest next) {
            interest = next;
            scan.update(next.scans() ? gateway.scan() : null);
        }
    }

    public FeedServer(Loop loop, Streams streams, DeviceObservation gateway) {
        this.loop = loop;
        this.streams = streams;
        this.gateway = gateway;
    }

    public void serveOn(Peers peers) {
        peers.serve(
                OPEN,
                request -> open(wishOf(request), event -> event.device() != null)
                        .map(events -> new Reply(new byte[0], events.map(Event::json))));
        peers.serve(
                CHANGE,
                request -> Mono.fromRunnable(() -> change(wishOf(request))).thenReturn(Reply.of(new byte[0])));
    }

    /** Subscribe to the flux at once. */
    Mono<Flux<Event>> open(Wish wish, Predicate<Payload> offered) {
        var served = new Served(wish.interest());
        // The fleet's presence is worked out from the digests.
        Predicate<Payload> wanted =
                event -> event.type() != EventType.PRESENCE && served.interest.matches(event, gateway::identityOf);
        return streams.events(List.of(), Set.of(), offered.and(wanted), null)
                .map(events -> events.doOnSubscribe(subscription -> loop.execute(() -> {
                            feeds.put(wish.feed(), served);
                            served.want(served.interest);
                        }))
                        .doFinally(end -> loop.execute(() -> {
                            feeds.remove(wish.feed(), served);
                            served.scan.dispose();
                        })));
    }

    void change(Wish wish) {
        Optional.ofNullable(feeds.get(wish.feed())).ifPresent(served -> served.want(wish.interest()));
    }

    private static Wish wishOf(Request request) {
        return Wire.read(request.body(), Wish.class)
                .orElseThrow(() -> GattException.invalid("The request cannot be read."));
    }
}
