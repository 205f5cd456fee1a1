package io.gattway.calls;

import io.gattway.access.Action;
import io.gattway.access.Permit;
import io.gattway.device.CallOptions;
import io.gattway.device.DeviceView;
import io.gattway.device.Steps;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.json.Arguments;
import io.gattway.memory.Claim;
import io.gattway.spool.SpooledFile;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * One making of a call, whichever transport has carried it.
 *
 * @param memory what the call holds counts against this, until it has been answered
 * @param body a file, or a value that came as raw bytes
 * @param unsubscribed completes if the client ends the call's stream on purpose
 * @param checkOnly whether the client asks only if the call's stream could be opened
 * @param upload the body of a call that takes one. It is released when the call ends, unless the call has retained it.
 */
public record Invocation(
        Permit permit,
        Target target,
        Arguments arguments,
        Claim memory,
        @Nullable Bytes body,
        Mono<Void> unsubscribed,
        boolean checkOnly,
        @Nullable SpooledFile upload) {

    /** Fails if the caller may not use the device, so that neither a transport nor a call can forget that. */
    public Invocation {
        if (target.root().equals(AttributePath.DEVICES)) {
            target = new Target(target.root(), permit.device(target.name()), target.attribute());
        }
    }

    public Invocation(
            Permit permit,
            Target target,
            Arguments arguments,
            Claim memory,
            @Nullable Bytes body,
            Mono<Void> unsubscribed,
            boolean checkOnly) {
        this(permit, target, arguments, memory, body, unsubscribed, checkOnly, null);
    }

    public Invocation withUpload(@Nullable SpooledFile file) {
        return new Invocation(permit, target, arguments, memory, body, unsubscribed, checkOnly, file);
    }

    public String device() {
        return target.name();
    }

    /** That of the adapter, peripheral or pairing request. */
    public String name() {
        return target.name();
    }

    public AttributePath attribute() {
        return target.requireAttribute();
    }

    public CallOptions options() {
        return Steps.options(arguments).withMemory(memory);
    }

    /** The value to write. */
    public Bytes value() {
        return body != null ? body : Steps.value(arguments);
    }

    /** What a device's steps write may be a password, so it is only for those who could set it. */
    public DeviceView shown(DeviceView device) {
        return permit.caller().may(Action.SETTINGS) ? device.revealed() : device;
    }

    /** For work that goes on though its caller leaves. Its memory counts until it ends. */
    public <T> Mono<T> outlivingCaller(Mono<T> work) {
        return Mono.using(memory::keep, kept -> work, Runnable::run).cache();
    }
}
