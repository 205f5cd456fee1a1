package io.gattway.fleet.carrying;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;

import io.gattway.calls.Target;
import io.gattway.device.Devices;
import io.gattway.events.Event;
import io.gattway.events.Payload;
import io.gattway.fleet.leases.LeaseTable;
import io.gattway.fleet.owners.Moved;
import io.gattway.fleet.pipes.ContactLost;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.json.Arguments;
import io.gattway.loop.Backoff;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * One client's stream of a device, across its owners. Each owner's part is passed on as it is. Between two, the client
 * sees a gap and the link going down, and then the link and the subscription coming back.
 */
final class RoamingStream {

    private static final Duration RESUME_PAUSE = ofMillis(250);
    /** Nothing holds the link between two attempts, and a device that sleeps may wake just then. */
    private static final Duration PATIENCE = ofMinutes(10);

    private static final Backoff RETRY = new Backoff(ofMillis(500), ofSeconds(10));

    /** Trying again would not help. */
    private static final Set<ErrorCode> FATAL = EnumSet.of(
            ErrorCode.INVALID_REQUEST,
            ErrorCode.FORBIDDEN,
            ErrorCode.ATTRIBUTE_NOT_FOUND,
            ErrorCode.AMBIGUOUS_ATTRIBUTE,
            ErrorCode.OPERATION_NOT_SUPPORTED,
            ErrorCode.LAYOUT_CHANGED);

    /** These say no more than that the link is down. */
    private static final Set<ErrorCode> LINK_DOWN = EnumSet.of(
            ErrorCode.DEVICE_NOT_FOUND,
            ErrorCode.DEVICE_UNREACHABLE,
            ErrorCode.ADAPTER_UNAVAILABLE,
            ErrorCode.LINK_LOST,
            ErrorCode.TIMEOUT);

    /** What all such streams work with. It is closed when this gateway stops. */
    record Parts(
            Loop loop,
            String name,
            Devices devices,
            LeaseTable<DeviceAddress> leases,
            Router router,
            CallSender sender,
            Mono<Void> whenClosed,
            BooleanSupplier isClosed) {}

    private enum Phase {
        FLOWING,
        /** Only the contact with the owner was lost, so its log may still have what was missed. */
        RESUMING,
        INTERRUPTED,
        REOPENING,
        ENDED
    }

    private final Parts parts;
    private final RoutedCall routed;
    private final DeviceAddress device;

    // One step follows another, on any thread.
    private volatile Phase phase = Phase.FLOWING;
    private volatile OpenStream open;
    private volatile @Nullable Event last;
    private volatile @Nullable String layout;
    private volatile @Nullable String path;
    private volatile boolean isDown;
    private @Nullable ErrorCode lastProblem;
    private int failures;

    RoamingStream(Parts parts, RoutedCall routed, OpenStream first) {
        this.parts = parts;
        this.routed = routed;
        this.device = requireNonNull(routed.device());
        this.open = first;
        this.layout = first.layout();
    }

    Flux<Event> events() {
        return parts.loop()
                .enter(() -> Mono.just(step()))
                .flatMapMany(step -> step.doOnNext(this::track))
                .repeat(() -> phase != Phase.ENDED);
    }

    private Flux<Event> step() {
        if (phase != Phase.FLOWING && parts.isClosed().getAsBoolean()) {
            phase = Phase.ENDED;
        }
        return switch (phase) {
            case FLOWING -> flow(open.events());
            case RESUMING -> resume();
            case INTERRUPTED -> announce();
            case REOPENING -> reopen();
            case ENDED -> Flux.empty();
        };
    }

    /** When this gateway stops, its own streams end by themselves, once they have delivered what they hold. */
    private Flux<Event> flow(Flux<Event> events) {
        phase = Phase.INTERRUPTED;
        return (open.gateway().equals(parts.name()) ? events : events.takeUntilOther(parts.whenClosed()))
                .onErrorResume(ContactLost.class, lost -> Mono.fromRunnable(() -> advance(Phase.RESUMING)));
    }

    private Flux<Event> resume() {
        Event before = last;
        if (before == null || !parts.leases().holderOf(device).equals(Optional.of(open.gateway()))) {
            return announce();
        }
        return attempt(
                parts.sender().deliver(open.gateway(), again(before.id().toString()), RoutedCall.Reason.OWNER),
                failure -> {
                    phase = Moved.isRetryable(failure) ? Phase.RESUMING : Phase.INTERRUPTED;
                    return parts.loop().delay(RESUME_PAUSE).then(Mono.empty());
                });
    }

    private Flux<Event> announce() {
        phase = Phase.REOPENING;
        Event gap = Event.notice(last, new Payload.Gap(Payload.Gap.Cause.GATEWAY_LOST, null));
        return isDown
                ? Flux.just(gap)
                : Flux.just(
                        gap,
                        Event.notice(
                                gap,
                                new Payload.ConnectionChanged(
                                        device, LinkState.DISCONNECTED, DisconnectReason.MOVED, null)));
    }

    private Flux<Event> reopen() {
        long started = parts.loop().ticks();
        return attempt(parts.router().send(again(null)), failure -> {
            boolean isFatal = FATAL.contains(failure.code());
            boolean isNews = failure.code() != lastProblem && !LINK_DOWN.contains(failure.code());
            lastProblem = failure.code();
            var problem = new Payload.Problem(
                    device, Objects.requireNonNullElse(path, device.path()), failure.code(), failure.detail(), isFatal);
            return isFatal || isNews
                    ? Mono.just(Event.notice(last, problem))
                    : parts.loop()
                            .delay(RETRY.after(++failures, parts.loop().random())
                                    .minus(parts.loop().since(started)))
                            .then(Mono.empty());
        });
    }

    private Flux<Event> attempt(Mono<Object> opening, Function<GattException, Mono<Event>> onFailure) {
        return parts.loop()
                .enter(() -> opening.map(result -> flowAgain((OpenStream) result))
                        .onErrorResume(
                                GattException.class,
                                failure -> Mono.just(onFailure.apply(failure).flux())))
                .takeUntilOther(parts.whenClosed())
                .flatMapMany(events -> events);
    }

    /** The new owner's link came up before the stream was open there. */
    private Flux<Event> flowAgain(OpenStream next) {
        open = next;
        layout = next.layout();
        failures = 0;
        lastProblem = null;
        var isFirst = new AtomicBoolean(true);
        return flow(next.events()
                .concatMapIterable(
                        event -> isFirst.getAndSet(false) && isDown && event.payload() instanceof Payload.Subscribed
                                ? List.of(
                                        Event.notice(
                                                last,
                                                new Payload.ConnectionChanged(device, LinkState.CONNECTED, null, null)),
                                        event)
                                : List.of(event),
                        1));
    }

    /** The next owner cannot know what has become of the characteristic's twins, so the table must be as it was. */
    private RoutedCall again(@Nullable String lastEventId) {
        Target target = routed.invocation().target();
        Arguments arguments = routed.invocation()
                .arguments()
                .without("lastEventId")
                .without("layout")
                .with("lastEventId", lastEventId);
        if (target.attribute() != null) {
            arguments = arguments.with("layout", layout);
            target = path == null ? target : Target.parse(path);
        }
        return routed.with(
                new Target(target.root(), parts.devices().identityOf(device).toString(), target.attribute()),
                arguments,
                parts.loop().ticks() + PATIENCE.toNanos());
    }

    private void track(Event event) {
        last = event;
        Payload payload = event.payload();
        if (payload instanceof Payload.Subscribed subscribed) {
            path = subscribed.path();
        } else if (payload instanceof Payload.ServicesChanged changed) {
            layout = changed.layout();
        } else if (payload instanceof Payload.ConnectionChanged changed) {
            isDown = changed.state() == LinkState.DISCONNECTED;
        } else if (payload instanceof Payload.Problem problem && problem.fatal()) {
            phase = Phase.ENDED;
        }
    }

    private void advance(Phase next) {
        if (phase != Phase.ENDED) {
            phase = next;
        }
    }
}
