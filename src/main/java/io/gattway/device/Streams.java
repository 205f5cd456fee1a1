package io.gattway.device;

import io.gattway.device.adapter.AdapterPool;
import io.gattway.device.registry.Device;
import io.gattway.device.registry.DeviceRegistry;
import io.gattway.device.subscription.Subscription;
import io.gattway.events.Event;
import io.gattway.events.EventHub;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.events.StreamRequest;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/**
 * Opens event streams. The outer {@code Mono} fails if the stream cannot be opened. The inner flux
 * takes one subscriber, and holds whatever the stream needs until it is cancelled.
 */
public final class Streams {

    private final EventHub hub;
    private final int attempts;
    private final Loop loop;
    private final AdapterPool adapters;
    private final DeviceRegistry registry;
    private final boolean isDryRun;

    Streams(Loop loop, EventHub hub, QueueSettings queue, AdapterPool adapters, DeviceRegistry registry) {
        this(loop, hub, queue.attempts(), adapters, registry, false);
    }

    private Streams(
            Loop loop, EventHub hub, int attempts, AdapterPool adapters, DeviceRegistry registry, boolean isDryRun) {
        this.loop = loop;
        this.hub = hub;
        this.attempts = attempts;
        this.adapters = adapters;
        this.registry = registry;
        this.isDryRun = isDryRun;
    }

    /** Streams that fail where these would, and otherwise are empty. They may connect, but neither subscribe nor scan. */
    public Streams dryRun() {
        return new Streams(loop, hub, attempts, adapters, registry, true);
    }

    /** A characteristic's notifications, with its device's connection and table events. It holds the link. */
    public Mono<Flux<Event>> notifications(
            String name,
            AttributePath path,
            @Nullable Bytes delimiter,
            @Nullable String lastEventId,
            CallOptions options) {
        return listen(name, path, new Listening(delimiter, false, false), lastEventId, options);
    }

    /** The same, with more ways to get them. */
    public Mono<Flux<Event>> listen(
            String name, AttributePath path, Listening how, @Nullable String lastEventId, CallOptions options) {
        return loop.enter(() -> {
            hub.requireRoom();
            Device device = registry.named(name);
            Function<Subscription, Flux<Event>> join = subscription -> join(device, subscription, how, lastEventId);
            // A browser stops retrying at its first error, so a client that resumes is let in during an outage.
            Optional<Subscription> running = device.tables()
                    .resolveOffline(path, options.layout())
                    .flatMap(device.client().subscriptions()::find)
                    .filter(subscription -> subscription.isOn() || (lastEventId != null && subscription.hasBeenOn()));
            return running.map(subscription -> Mono.just(join.apply(subscription)))
                    .orElseGet(() -> subscribe(device, path, how, options, join));
        });
    }

    private Mono<Flux<Event>> subscribe(
            Device device,
            AttributePath path,
            Listening how,
            CallOptions options,
            Function<Subscription, Flux<Event>> join) {
        device.requireUnreserved();
        Mono<Flux<Event>> once = device.client().connection().ready().flatMap(session -> {
            session.table().requireLayout(options.layout());
            Characteristic characteristic = session.table().resolveCharacteristic(path);
            device.client().requireSubscribable(characteristic, how.force());
            if (how.frames()) {
                device.client().requireFrame(characteristic);
            }
            if (isDryRun) {
                return Mono.just(Flux.empty());
            }
            Subscription subscription = device.client().subscriptions().of(characteristic);
            return subscription.users().during(subscription.whenOn().map(join));
        });
        Retry afterLinkLoss = Retry.max(attempts - 1L)
                .filter(failure -> failure instanceof GattException known
                        && known.isTransient()
                        && (known.code() == ErrorCode.LINK_LOST || known.code() == ErrorCode.LAYOUT_CHANGED)
                        && !device.client().connection().wasDroppedOnPurpose())
                .doBeforeRetryAsync(signal -> loop.delay(Duration.ZERO))
                .onRetryExhaustedThrow((retry, signal) -> signal.failure());
        return loop.within(
                options.timeout(),
                once.retryWhen(afterLinkLoss),
                () -> device.client().connection().session().isPresent()
                        ? ErrorCode.TIMEOUT.because(
                                "The subscription was not enabled within %s. Allow more with timeout=."
                                        .formatted(Text.of(options.timeout())))
                        : device.client().connection().explainTimeout(options.timeout()));
    }

    private Flux<Event> join(Device device, Subscription subscription, Listening how, @Nullable String lastEventId) {
        if (how.frames()) {
            device.client().requireFrame(subscription.characteristic());
        }
        device.client().checkSubscription(subscription.characteristic());
        Payload greeting = subscription.isOn()
                ? new Payload.Subscribed(
                        device.address(), subscription.characteristic().path())
                : device.client().connectionEvent();
        return open(
                new StreamRequest(
                        List.of(
                                how.frames() ? subscription.frameTopic() : subscription.topic(),
                                device.client().topic()),
                        payload -> true,
                        greeting,
                        lastEventId,
                        how.delimiter()),
                () -> Disposables.composite(
                        subscription.users().take(), device.client().holdLink()));
    }

    /** A device's connection and table events. It holds the link, which so ends with its client. */
    public Mono<Flux<Event>> link(String name, @Nullable String lastEventId, CallOptions options) {
        return loop.enter(() -> {
            hub.requireRoom();
            Device device = registry.named(name);
            Supplier<Flux<Event>> stream = () -> open(
                    new StreamRequest(
                            List.of(device.client().topic()),
                            payload -> true,
                            device.client().connectionEvent(),
                            lastEventId,
                            null),
                    device.client()::holdLink);
            return lastEventId != null
                    ? Mono.fromSupplier(stream)
                    : device.client().session(options).map(session -> stream.get());
        });
    }

    /** Advertisements as they are heard. It scans while it is open. No devices means all that are visible. */
    public Mono<Flux<Event>> advertisements(
            DeviceFilter filter, List<String> devices, Predicate<Payload> visible, @Nullable String lastEventId) {
        return advertisements(filter, devices, visible, lastEventId, Duration.ZERO);
    }

    /** The same, with about one report of each device in each interval, and those that have news. Zero gives all. */
    public Mono<Flux<Event>> advertisements(
            DeviceFilter filter,
            List<String> devices,
            Predicate<Payload> visible,
            @Nullable String lastEventId,
            Duration interval) {
        return loop.enter(() -> {
            Predicate<Payload> wanted = about(devices)
                    .and(visible)
                    .and(payload -> filter.equals(DeviceFilter.ANY) || matches(filter, payload));
            if (lastEventId == null) {
                adapters.requireUsable();
            }

            return Mono.just(open(
                    StreamRequest.of(adapters.advertisements(), wanted, lastEventId)
                            .thinnedTo(interval),
                    adapters::startScan));
        });
    }

    private boolean matches(DeviceFilter filter, Payload payload) {
        return payload instanceof Payload.Advertised heard
                && registry.find(heard.device())
                        .filter(device -> filter.matches(
                                device.name(),
                                device.alias(),
                                device.state(),
                                device.sightings().isPaired(),
                                heard.report()))
                        .isPresent();
    }

    /** Everything that happens. It starts no scan or subscription. An empty list or set means all. */
    public Mono<Flux<Event>> events(
            List<String> devices, Set<EventType> types, Predicate<Payload> visible, @Nullable String lastEventId) {
        return loop.enter(() -> {
            Predicate<Payload> wanted =
                    about(devices).and(visible).and(payload -> types.isEmpty() || types.contains(payload.type()));

            return Mono.just(open(StreamRequest.of(hub.everything(), wanted, lastEventId), Disposables::single));
        });
    }

    /** Completes when the gateway has ended all streams for good. */
    public Mono<Void> whenClosed() {
        return hub.whenClosed();
    }

    private Flux<Event> open(StreamRequest request, Supplier<Disposable> lease) {
        hub.requireRoom();
        return isDryRun ? Flux.empty() : hub.open(request, lease.get());
    }

    private Predicate<Payload> about(List<String> devices) {
        Set<DeviceAddress> addresses = devices.stream().map(registry::addressOf).collect(Collectors.toSet());
        return payload -> {
            DeviceAddress device = payload.device();
            return addresses.isEmpty()
                    || (device != null
                            && (addresses.contains(device)
                                    || addresses.contains(
                                            registry.settings().index().formerAddressOf(device))));
        };
    }
}
