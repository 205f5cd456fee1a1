package io.gattway.fleet.carrying;

import io.gattway.access.Caller;
import io.gattway.access.Permit;
import io.gattway.access.Scope;
import io.gattway.calls.Call;
import io.gattway.calls.Invocation;
import io.gattway.calls.Resource;
import io.gattway.calls.Target;
import io.gattway.device.Devices;
import io.gattway.fleet.messaging.Wire;
import io.gattway.fleet.pipes.Request;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Text;
import io.gattway.json.Arguments;
import io.gattway.spool.SpooledFile;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/**
 * A call on its way to the gateway that is to run it. Access has been checked and audited where it came in.
 *
 * @param call as {@link #nameOf} gives it
 * @param device absent for a call that is about no device
 * @param deadline in this gateway's {@code Loop.ticks}
 * @param writes whether it could change the device, so that it must never be run twice
 */
record RoutedCall(String call, @Nullable DeviceAddress device, Invocation invocation, long deadline, boolean writes) {

    /** Why it goes to a gateway. */
    enum Reason {
        /** It needs no lease. */
        ASKED,
        /** The gateway seems to have the device's lease. */
        OWNER,
        /** A search has just found no better gateway to take the lease. */
        CHOSEN
    }

    /** Its form between gateways. The bytes of a raw body follow it. */
    record Message(
            String call,
            Reason reason,
            String caller,
            Set<Scope> scopes,
            String root,
            String name,
            @Nullable String attribute,
            JsonNode arguments,
            boolean writes,
            boolean hasBody,
            boolean checkOnly,
            CarriedUploads.@Nullable Offer upload) {}

    /** Calls on different resources may share an id. */
    static String nameOf(Call call) {
        return nameOf(call.resource(), call.documentation().id());
    }

    static String nameOf(Resource resource, String id) {
        return Text.of(resource) + " " + id;
    }

    byte[] toWire(Reason reason, CarriedUploads.@Nullable Offer upload) {
        Target target = invocation.target();
        Caller caller = invocation.permit().caller();
        Bytes body = invocation.body();
        return Wire.write(
                new Message(
                        call,
                        reason,
                        caller.name(),
                        caller.scopes(),
                        target.root(),
                        target.name(),
                        target.attribute() == null ? null : target.attribute().toString(),
                        invocation.arguments().toJson(),
                        writes,
                        body != null,
                        invocation.checkOnly(),
                        upload),
                body == null ? new byte[0] : body.toArray());
    }

    static RoutedCall of(Message message, byte[] body, Request request, Devices devices) {
        var target = new Target(
                message.root(),
                message.name(),
                message.attribute() == null ? null : AttributePath.parse(message.attribute()));
        var invocation = new Invocation(
                Permit.forCarried(message.caller(), message.scopes(), devices),
                target,
                Arguments.ofJson(message.arguments(), "arguments"),
                request.memory(),
                message.hasBody() ? Bytes.of(body) : null,
                Mono.never(),
                message.checkOnly());
        DeviceAddress device = target.root().equals(AttributePath.DEVICES) ? DeviceAddress.parse(target.name()) : null;
        return new RoutedCall(message.call(), device, invocation, request.deadline(), message.writes());
    }

    RoutedCall with(Target target, Arguments arguments, long otherDeadline) {
        var other = new Invocation(
                invocation.permit(),
                target,
                arguments,
                invocation.memory(),
                invocation.body(),
                invocation.unsubscribed(),
                invocation.checkOnly(),
                invocation.upload());
        return new RoutedCall(
                call,
                target.root().equals(AttributePath.DEVICES) ? DeviceAddress.parse(target.name()) : null,
                other,
                otherDeadline,
                writes);
    }

    RoutedCall with(SpooledFile upload) {
        return new RoutedCall(call, device, invocation.withUpload(upload), deadline, writes);
    }

    RoutedCall as(String otherCall, boolean otherWrites) {
        return new RoutedCall(otherCall, device, invocation, deadline, otherWrites);
    }

    /** A failure of the fleet's own. Only one that could have changed something has an outcome. */
    GattException failure(GattException cause, Outcome outcome) {
        return writes ? cause.with(outcome) : cause;
    }
}
