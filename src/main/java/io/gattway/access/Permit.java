package io.gattway.access;

import static java.time.Duration.ofMillis;

import io.gattway.device.Devices;
import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** One caller's rights on one connection. Whatever the transport, every call passes through here. */
public final class Permit {

    private static final Logger audit = LoggerFactory.getLogger("io.gattway.audit");

    private final Caller caller;
    private final Supplier<String> from;
    private final Devices devices;

    /** {@code from} is the client's network address, for the audit log. */
    public Permit(Caller caller, Supplier<String> from, Devices devices) {
        this.caller = caller;
        this.from = from;
        this.devices = devices;
    }

    public Caller caller() {
        return caller;
    }

    /**
     * Does the work if the caller may, and logs how it ended if the action is audited.
     *
     * @param what says what is asked for, and must hold no value or secret
     */
    public <T> Mono<T> attempt(Action action, Supplier<String> what, Supplier<Mono<T>> work) {
        Mono<T> checked = Mono.defer(() -> {
            caller.require(action);
            return work.get();
        });
        if (!action.isAudited()) {
            return checked;
        }
        var logged = new AtomicBoolean();
        Consumer<String> log = result -> {
            if (!logged.getAndSet(true)) {
                audit.info(
                        "action={} token={} from={} call=\"{}\" result={}",
                        Text.of(action),
                        Text.quote(caller.name()),
                        Text.quote(from.get()),
                        Text.printable(what.get()).replace('"', '?'),
                        result);
            }
        };
        return checked.doOnSuccess(result -> log.accept("success"))
                .doOnError(failure -> log.accept(describe(GattException.from(failure))))
                .doOnCancel(() -> log.accept("caller-left"));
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
                .orElseThrow(() -> ErrorCode.FORBIDDEN.because(
                        "This token is limited to the devices %s.".formatted(caller.devices())));
    }

    public boolean mayUse(DeviceAddress device) {
        List<String> allowed = caller.devices();
        if (allowed == null) {
            return true;
        }
        Optional<DeviceAddress> identity = devices.findAddress(device.toString());
        return allowed.stream().map(devices::findAddress).anyMatch(identity::equals);
    }

    public boolean maySee(Payload event) {
        DeviceAddress device = event.device();
        return (event.type() != EventType.PAIRING || caller.may(Action.SEE_PAIRING))
                && (event.type() != EventType.PERIPHERAL || caller.may(Action.READ_HOSTED))
                && (device == null || mayUse(device));
    }

    /** Ends a stream when the caller's token expires. */
    public <T> Flux<T> whileValid(Flux<T> stream) {
        Instant expiry = caller.expiresAt();
        return expiry == null
                ? stream
                : stream.take(ofMillis(
                        Math.max(1, Duration.between(Instant.now(), expiry).toMillis())));
    }

    private static String describe(GattException failure) {
        return Text.of(failure.code())
                + failure.outcome()
                        .map(outcome -> " outcome=" + Text.of(outcome))
                        .orElse("");
    }
}
