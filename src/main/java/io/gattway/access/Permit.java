package io.gattway.access;

import static java.time.Duration.ofMillis;

import io.gattway.device.Devices;
import io.gattway.events.Event;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** One caller's rights on one connection. Whatever the transport, every call passes through here. */
public final class Permit {

    private static final Logger audit = LoggerFactory.getLogger("io.gattway.audit");

    /** A timer takes its delay in nanoseconds, which hold no more than 292 years. */
    private static final Duration BEYOND_ANY_RUN = Duration.ofDays(100 * 365L);

    /** The devices that the token's names meant after so many renamings. */
    private record Resolved(long timesRenamed, Set<DeviceAddress> addresses) {}

    private final Caller caller;
    /** Absent where another gateway keeps the audit log. */
    private final @Nullable Supplier<String> from;

    private final Devices devices;
    private volatile @Nullable Resolved resolved;

    /** A failure passes each rule that its call is under, and is logged at the innermost. */
    private volatile @Nullable Throwable lastAudited;

    /** {@code from} is the client's network address, for the audit log. */
    public Permit(Caller caller, Supplier<String> from, Devices devices) {
        this(caller, devices, from);
    }

    /** For a call that has passed its own permit at the gateway where it came in. It is not offered to users. */
    public static Permit forCarried(String name, Set<Scope> scopes, Devices devices) {
        return new Permit(new Caller(name, scopes, null, null), devices, null);
    }

    private Permit(Caller caller, Devices devices, @Nullable Supplier<String> from) {
        this.caller = caller;
        this.from = from;
        this.devices = devices;
    }

    public Caller caller() {
        return caller;
    }

    /**
     * Does the work if the caller may, and logs how it ended if the action is audited or forbidden.
     *
     * @param what says what is asked for, and must hold no value or secret
     */
    public <T> Mono<T> attempt(Action action, Supplier<String> what, Supplier<Mono<T>> work) {
        Mono<T> checked = Mono.defer(() -> {
            caller.require(action);
            return work.get();
        });
        if (!action.isAudited()) {
            return checked.doOnError(GattException.class, failure -> {
                if (failure.code() == ErrorCode.FORBIDDEN && !failure.equals(lastAudited)) {
                    log(action, what, describe(failure));
                }
            });
        }
        var logged = new AtomicBoolean();
        Consumer<String> once = result -> {
            if (!logged.getAndSet(true)) {
                log(action, what, result);
            }
        };
        return checked.doOnSuccess(result -> once.accept("success"))
                .doOnError(failure -> once.accept(describe(GattException.from(failure))))
                .doOnError(
                        GattException.class,
                        failure -> lastAudited = failure.code() == ErrorCode.FORBIDDEN ? failure : null)
                .doOnCancel(() -> once.accept("caller-left"));
    }

    private void log(Action action, Supplier<String> what, String result) {
        if (from == null) {
            return;
        }
        audit.info(
                "action={} token={} from={} call=\"{}\" result={}",
                Text.of(action),
                Text.quote(caller.name()),
                Text.quote(from.get()),
                Text.printable(what.get()).replace('"', '?'),
                result);
    }

    /** The address of the device that the caller names, if it may use it. Calls go by that, so an alias cannot move in between. */
    public String device(String name) {
        if (caller.devices() == null) {
            return name;
        }
        // One answer for all, so that it cannot learn which aliases exist.
        return devices.findAddress(name)
                .filter(this::mayUse)
                .map(DeviceAddress::toString)
                .orElseThrow(() -> ErrorCode.FORBIDDEN.because(limitation()));
    }

    public boolean mayUse(DeviceAddress device) {
        List<String> names = caller.devices();
        return names == null || addressesOf(names).contains(devices.identityOf(device));
    }

    private Set<DeviceAddress> addressesOf(List<String> names) {
        long timesRenamed = devices.timesRenamed();
        Resolved last = resolved;
        if (last == null || last.timesRenamed() != timesRenamed) {
            last = new Resolved(
                    timesRenamed,
                    names.stream()
                            .flatMap(name -> devices.findAddress(name).stream())
                            .collect(Collectors.toSet()));
            resolved = last;
        }
        return last.addresses();
    }

    public boolean maySee(Payload event) {
        DeviceAddress device = event.device();
        return (event.type() != EventType.PAIRING || caller.may(Action.SEE_PAIRING))
                && (event.type() != EventType.PERIPHERAL || caller.may(Action.READ_HOSTED))
                && (device == null || mayUse(device));
    }

    /**
     * Ends a stream, with a fatal problem, once the caller may no longer use one of the devices that it is about.
     *
     * @param about as {@link #device} gave them
     */
    public Flux<Event> whileAllowed(List<String> about, Flux<Event> stream) {
        if (caller.devices() == null || about.isEmpty()) {
            return stream;
        }
        List<DeviceAddress> addresses = about.stream().map(DeviceAddress::parse).toList();
        var last = new AtomicReference<Event>();
        var lost = new AtomicReference<DeviceAddress>();
        Flux<DeviceAddress> losses = devices.renamings()
                .mapNotNull(renamed -> addresses.stream()
                        .filter(address -> !mayUse(address))
                        .findFirst()
                        .orElse(null))
                .doOnNext(lost::set);
        return stream.doOnNext(last::set)
                .takeUntilOther(losses)
                .concatWith(Mono.fromSupplier(lost::get)
                        .map(device -> Event.notice(
                                last.get(),
                                new Payload.Problem(
                                        device,
                                        device.path(),
                                        ErrorCode.FORBIDDEN,
                                        "The device's alias has moved. " + limitation(),
                                        true))));
    }

    /** Ends a stream when the caller's token expires. */
    public <T> Flux<T> whileValid(Flux<T> stream) {
        Instant expiry = caller.expiresAt();
        if (expiry == null) {
            return stream;
        }
        Duration left = Duration.between(Instant.now(), expiry);
        return left.compareTo(BEYOND_ANY_RUN) > 0
                ? stream
                : stream.take(left.isNegative() ? ofMillis(1) : left.plusMillis(1));
    }

    private String limitation() {
        return "This token is limited to the devices %s.".formatted(caller.devices());
    }

    private static String describe(GattException failure) {
        return Text.of(failure.code())
                + failure.outcome()
                        .map(outcome -> " outcome=" + Text.of(outcome))
                        .orElse("");
    }
}
