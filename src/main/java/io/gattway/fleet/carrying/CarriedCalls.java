package io.gattway.fleet.carrying;

import static java.time.Duration.ofMillis;
import static java.util.Objects.requireNonNull;

import io.gattway.access.Action;
import io.gattway.access.Caller;
import io.gattway.access.Permit;
import io.gattway.calls.BatchRule;
import io.gattway.calls.Call;
import io.gattway.calls.CallDecorator;
import io.gattway.calls.Content;
import io.gattway.calls.Invocation;
import io.gattway.calls.Resource;
import io.gattway.calls.Target;
import io.gattway.device.CallOptions;
import io.gattway.device.Gateway;
import io.gattway.device.Reception;
import io.gattway.fleet.leases.LeaseTable;
import io.gattway.fleet.members.MemberList;
import io.gattway.fleet.owners.Moved;
import io.gattway.fleet.sightings.DeviceLocator;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/** Makes every call on a device work on this gateway, wherever the device is. */
public final class CarriedCalls implements CallDecorator {

    /** The events that may wait here, and the parts that pass them on. */
    private static final int STREAM_BYTES = CallSender.WINDOW + 10 * 1024;

    private final RoamingStream.Parts parts;
    private final Loop loop;
    private final MemberList members;
    private final CallRunner runner;
    private final FleetWideCalls wide;
    private final FirmwareRouting firmware;
    private final DeviceLocator locator;

    /** {@code locator} is asked on the loop. */
    public CarriedCalls(
            Loop loop,
            MemberList members,
            Gateway gateway,
            DeviceLocator locator,
            LeaseTable<DeviceAddress> leases,
            CallRunner runner,
            CallSender sender,
            Router router) {
        Mono<Void> whenClosed = gateway.streams().whenClosed();
        this.parts = new RoamingStream.Parts(
                loop,
                members.name(),
                gateway.devices(),
                leases,
                router,
                sender,
                whenClosed,
                whenClosed.toFuture()::isDone);
        this.loop = loop;
        this.members = members;
        this.runner = runner;
        this.wide = new FleetWideCalls(loop, members, sender, locator);
        this.firmware = new FirmwareRouting(loop, members, sender, locator, this::toOwner);
        this.locator = locator;
        runner.offer(FleetWideCalls.forgettingTheRest(gateway.devices()));
    }

    @Override
    public Call decorate(Call call) {
        runner.offer(call);
        return switch (call.documentation().id()) {
            case "getDevice" -> call;
            case "updateDevice" -> carried(call, wide::update);
            case "forgetDevice" -> carried(call, this::forget);
            case "unpair", "resetCache", "resetCounter" -> carried(call, wide::erase);
            case "disconnect" -> carried(call, this::disconnect);
            case "getFirmware" -> carried(call, firmware::status);
            case "getFirmwareUpdate" -> carried(call, routed -> firmware.update(requireOwnerInReach(routed)));
            case "updateFirmware" -> carried(call, firmware::start);
            case "cancelFirmwareUpdate" -> carried(call, routed -> firmware.cancel(requireOwnerInReach(routed)));
            case "listPairingRequests" ->
                call.runningInstead(invocation ->
                        loop.enter(() -> wide.prompts(routedOf(call, invocation, false), invocation.permit())));
            case "answerPairingRequest" ->
                call.runningInstead(invocation ->
                        loop.enter(() -> wide.answer(routedOf(call, invocation, false), invocation.permit())));
            case "batch" ->
                call.runningInstead(invocation -> BatchRule.of(invocation)
                        .attempt(rule -> loop.enter(() -> toOwner(routedOf(call, invocation, rule.writes())))));
            default -> {
                if (!call.resource().root().equals(AttributePath.DEVICES)) {
                    yield call;
                }
                if (call.opensStream()) {
                    yield call.runningInstead(invocation -> loop.enter(() -> stream(call, invocation)));
                }
                yield carried(call, call.waitsForDevice() ? this::toOwner : routed -> toSpeaker(routed, () -> false));
            }
        };
    }

    private Call carried(Call call, Function<RoutedCall, Mono<Object>> way) {
        // Holding or dropping a link does no harm if it is done twice.
        boolean writes = call.action().isAudited() && call.action() != Action.LINK;
        return call.runningInstead(invocation -> loop.enter(() -> way.apply(routedOf(call, invocation, writes))));
    }

    private Mono<Object> toOwner(RoutedCall routed) {
        Mono<Object> sending = parts.router()
                .send(routed)
                .onErrorMap(GattException.class, failure -> withAdvice(failure, requireNonNull(routed.device())));
        // It may stand in for callers who were told that a newer value would arrive.
        boolean isLatest = routed.invocation().arguments().flag("latest").orElse(false);
        return isLatest ? routed.invocation().outlivingCaller(sending) : sending;
    }

    /** A hold that waits for its next owner is in no gateway that could forget it. */
    private Mono<Object> forget(RoutedCall routed) {
        Mono<Object> unheld = parts.leases().isOrphan(requireNonNull(routed.device()))
                ? parts.router().send(routed.as(RoutedCall.nameOf(Resource.DEVICE, "disconnect"), false))
                : Mono.empty();
        return unheld.then(loop.enter(() -> wide.forget(routed)));
    }

    /** It must come behind the calls that are on their way, and must reach a hold that waits for its next owner. */
    private Mono<Object> disconnect(RoutedCall routed) {
        DeviceAddress device = requireNonNull(routed.device());
        return toSpeaker(
                requireOwnerInReach(routed),
                () -> parts.router().hasCalls(device) || parts.leases().isOrphan(device));
    }

    private RoutedCall requireOwnerInReach(RoutedCall routed) {
        DeviceAddress device = requireNonNull(routed.device());
        if (members.problem().isPresent()
                && !parts.leases().owns(device)
                && !parts.leases().isVacant(device)) {
            throw ErrorCode.FLEET_UNAVAILABLE.because(
                    "Another gateway owns the device, and this one is out of the fleet. Ask that one.");
        }
        return routed;
    }

    /** It needs no link, and so takes no lease unless {@code goesToOwner} says so. */
    private Mono<Object> toSpeaker(RoutedCall routed, BooleanSupplier goesToOwner) {
        DeviceAddress device = requireNonNull(routed.device());
        return Mono.defer(() -> goesToOwner.getAsBoolean()
                        ? parts.router().send(routed)
                        : parts.sender().deliver(locator.speakerOf(device), routed, RoutedCall.Reason.ASKED))
                .retryWhen(Retry.indefinitely()
                        .filter(failure -> failure instanceof GattException known
                                && Moved.isRetryable(known)
                                && !locator.speakerOf(device).equals(members.name())
                                && loop.since(routed.deadline()).isNegative())
                        .doBeforeRetryAsync(signal -> loop.delay(ofMillis(250))))
                .onErrorMap(GattException.class, Moved::plain);
    }

    private Mono<Object> stream(Call call, Invocation invocation) {
        RoutedCall routed = routedOf(call, invocation, false);
        invocation.memory().add(STREAM_BYTES);
        return toOwner(routed)
                .cast(OpenStream.class)
                .map(first -> new Content.Events(
                        invocation.checkOnly()
                                ? first.events()
                                : invocation
                                        .permit()
                                        .whileAllowed(
                                                List.of(invocation.device()),
                                                new RoamingStream(parts, routed, first).events())));
    }

    /** An alias is resolved here, so that it cannot come to mean another device on the way. */
    private RoutedCall routedOf(Call call, Invocation given, boolean writes) {
        Target target = given.target();
        DeviceAddress device =
                target.root().equals(AttributePath.DEVICES) ? parts.devices().addressOf(given.device()) : null;
        Duration timeout = (call.waitsForDevice() ? given.options() : CallOptions.DEFAULT).timeout();
        Caller caller = given.permit().caller();
        var carried = new Invocation(
                Permit.forCarried(caller.name(), caller.scopes(), parts.devices()),
                device == null ? target : new Target(target.root(), device.toString(), target.attribute()),
                given.arguments(),
                given.memory(),
                given.body(),
                given.unsubscribed(),
                given.checkOnly(),
                given.upload());
        return new RoutedCall(RoutedCall.nameOf(call), device, carried, loop.ticks() + timeout.toNanos(), writes);
    }

    private GattException withAdvice(GattException failure, DeviceAddress device) {
        if (failure.code() != ErrorCode.DEVICE_NOT_FOUND && failure.code() != ErrorCode.DEVICE_UNREACHABLE) {
            return failure;
        }
        if (loop.call(members::problem).isPresent()) {
            return failure.adding("This gateway is out of its fleet, so no other could be asked.");
        }
        return loop.call(() -> locator.receptionsOf(device)).values().stream().anyMatch(Reception::paired)
                ? failure.adding("Only a gateway that has its bond is tried. To use another, unpair it.")
                : failure;
    }
}
