package io.gattway.fleet.streams;

import static java.time.Duration.ofSeconds;

import io.gattway.calls.Call;
import io.gattway.calls.CallDecorator;
import io.gattway.calls.Invocation;
import io.gattway.calls.WideStreamCalls;
import io.gattway.calls.WideStreams;
import io.gattway.device.DeviceFilter;
import io.gattway.device.Devices;
import io.gattway.events.Event;
import io.gattway.events.EventHub;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.events.StreamRequest;
import io.gattway.events.Topic;
import io.gattway.fleet.members.MemberList;
import io.gattway.fleet.members.Members;
import io.gattway.fleet.members.Membership;
import io.gattway.fleet.messaging.Channel;
import io.gattway.fleet.pipes.Peers;
import io.gattway.fleet.sightings.DeviceLocator;
import io.gattway.loop.Leases;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Gives this gateway's clients the events and advertisements of the whole fleet. They pass through a topic of its own
 * hub, so they are numbered, buffered and resumed like any others.
 */
public final class MergedStreams implements WideStreams, CallDecorator, Membership.Listener, Members.Listener {

    /** The feeds go on so long after their last stream, so that a page can be reloaded with no gap. */
    private static final Duration LINGER = ofSeconds(10);

    /** A gateway that is slower than this to start its feed does not hold up a new stream. */
    private static final Duration OPENING = ofSeconds(2);

    private static final Payload LOST = new Payload.Gap(Payload.Gap.Cause.GATEWAY_LOST, null);
    private static final Duration PRESENCE_PERIOD = ofSeconds(1);

    /** {@code since} has no events. It marks from where on the log has those that the streams want. */
    private record Wanted(Topic since, Leases streams) {}

    private final Loop loop;
    private final MemberList members;
    private final EventHub hub;
    private final Devices devices;
    private final DeviceLocator locator;
    private final Topic topic = Topic.secondView();
    private final Feeds feeds;
    private final PacketCopies packets;
    private final FleetPresence presence;

    private final Map<Interest, Wanted> interests = new HashMap<>();

    private @Nullable Disposable presenceRounds;

    public MergedStreams(
            Loop loop,
            MemberList members,
            Peers peers,
            FeedServer own,
            EventHub hub,
            Devices devices,
            DeviceLocator locator) {
        this.loop = loop;
        this.members = members;
        this.hub = hub;
        this.devices = devices;
        this.locator = locator;
        this.feeds = new Feeds(loop, members, peers, own, new Intake());
        this.packets = new PacketCopies(loop, copy -> publish(copy.gateway(), copy.at(), copy.event()));
        this.presence = new FleetPresence(loop, locator, (gateway, event) -> publish(gateway, loop.now(), event));
    }

    @Override
    public Call decorate(Call call) {
        Function<Invocation, Mono<?>> merged = switch (call.documentation().id()) {
            case "streamAdvertisements" -> invocation -> WideStreamCalls.advertisements(invocation, this);
            case "streamEvents" -> invocation -> WideStreamCalls.events(invocation, this);
            default -> null;
        };
        return merged == null
                ? call
                : call.runningInstead(
                        invocation -> (invocation.checkOnly() ? call.handler() : merged).apply(invocation));
    }

    @Override
    public Mono<Flux<Event>> advertisements(
            DeviceFilter filter,
            List<String> names,
            Predicate<Payload> visible,
            @Nullable String lastEventId,
            Duration interval) {
        Predicate<Payload> passes = event -> filter.equals(DeviceFilter.ANY)
                || (event instanceof Payload.Advertised heard
                        && filter.matches(locator.sketchOf(heard.device(), heard.report())));
        return loop.enter(
                () -> open(names, Set.of(EventType.ADVERTISEMENT), true, visible.and(passes), lastEventId, interval));
    }

    @Override
    public Mono<Flux<Event>> events(
            List<String> names, Set<EventType> types, Predicate<Payload> visible, @Nullable String lastEventId) {
        return loop.enter(() -> open(names, types, false, visible, lastEventId, Duration.ZERO));
    }

    @Override
    public void joined(Channel channel) {
        feeds.review();
    }

    @Override
    public void left() {
        feeds.review();
    }

    @Override
    public void arrived(String member) {
        feeds.drop(member);
        feeds.review();
    }

    @Override
    public void departed(String member) {
        feeds.review();
    }

    private Mono<Flux<Event>> open(
            List<String> names,
            Set<EventType> types,
            boolean scans,
            Predicate<Payload> visible,
            @Nullable String lastEventId,
            Duration interval) {
        hub.requireRoom();
        Interest own = Interest.of(types, names.stream().map(devices::addressOf).collect(Collectors.toSet()), scans);
        Predicate<Payload> filter = event ->
                event.type() == EventType.GAP || (own.matches(event, devices::identityOf) && visible.test(event));
        Wanted wanted = interests.computeIfAbsent(own, this::beginWanting);
        Disposable lease = wanted.streams().take();
        Mono<Void> told = adjust();
        Payload greeting = members.problem().isPresent() ? LOST : null;
        Flux<Event> events = hub.open(
                new StreamRequest(List.of(topic, wanted.since()), filter, greeting, lastEventId, null, interval),
                Disposables.composite(() -> loop.after(LINGER, lease::dispose)));
        return Mono.firstWithSignal(told, loop.delay(OPENING)).thenReturn(events);
    }

    private Wanted beginWanting(Interest interest) {
        Topic since = Topic.secondView();
        hub.markStart(since);
        return new Wanted(since, new Leases(loop, () -> {
            if (interests.values().removeIf(each -> !each.streams().any())) {
                adjust().subscribe();
            }
        }));
    }

    private Mono<Void> adjust() {
        Interest now = interests.keySet().stream().reduce(Interest::and).orElse(null);
        if (now == null) {
            packets.clear();
        }
        followPresence(now != null && now.wants(EventType.PRESENCE));
        return feeds.want(now);
    }

    private void followPresence(boolean isWanted) {
        if (isWanted && presenceRounds == null) {
            presence.start();
            presenceRounds = loop.repeat(PRESENCE_PERIOD, round -> loop.whenFree(presence::review));
        } else if (!isWanted && presenceRounds != null) {
            presenceRounds.dispose();
            presenceRounds = null;
            presence.stop();
        }
    }

    private void publish(String gateway, Instant at, Payload event) {
        hub.publish(topic, event, at, gateway);
    }

    private final class Intake implements Feed.Listener {

        @Override
        public void received(String gateway, Event event) {
            if (event.payload() instanceof Payload.Advertised heard) {
                packets.heard(new PacketCopies.Copy(gateway, event.at(), heard));
            } else if (event.payload() instanceof Payload.Gap) {
                // It is the feed that has been slow, and its count is of all streams' events.
                interrupted(gateway);
            } else {
                publish(gateway, event.at(), event.payload());
            }
        }

        @Override
        public void interrupted(String gateway) {
            publish(gateway, loop.now(), LOST);
        }
    }
}
