package io.gattway.fleet.carrying;

import static java.util.Objects.requireNonNull;

import io.gattway.access.Action;
import io.gattway.access.Permit;
import io.gattway.calls.Call;
import io.gattway.calls.Resource;
import io.gattway.calls.Target;
import io.gattway.device.AdapterView;
import io.gattway.device.Devices;
import io.gattway.device.Hearer;
import io.gattway.device.PairingRequest;
import io.gattway.fleet.members.MemberList;
import io.gattway.fleet.owners.Moved;
import io.gattway.fleet.sightings.DeviceLocator;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Text;
import io.gattway.json.Arguments;
import io.gattway.loop.Loop;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The calls whose work is not, or not only, at a device's owner. Use it on the loop. */
record FleetWideCalls(Loop loop, MemberList members, CallSender sender, DeviceLocator locator) {

    private static final String FORGET_THE_REST = "forgetAllButSettings";

    /** The part of forgetting that the other gateways are asked for. No transport has it. */
    static Call forgettingTheRest(Devices devices) {
        return Call.named(FORGET_THE_REST, Action.SETTINGS)
                .at(Call.Verb.DELETE, Resource.DEVICE, "")
                .runs(call -> devices.forgetAllButSettings(call.device()));
    }

    private record Prompt(String gateway, PairingRequest request) {}

    /** Any gateway can store settings, but only the one that has an adapter can pin a device to it. */
    Mono<Object> update(RoutedCall routed) {
        Optional<DeviceAddress> pin = routed.invocation()
                .arguments()
                .text("adapter", DeviceAddress::tryParse)
                .flatMap(address -> address);
        String gateway = members.online().entrySet().stream()
                .filter(other -> other.getValue().adapters().stream()
                        .map(AdapterView::address)
                        .map(Optional::of)
                        .anyMatch(pin::equals))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(members.name());
        return ask(gateway, routed);
    }

    /**
     * A bond, a cache or a counter can be at each gateway that knows the device. This one goes first, as it may refuse
     * to change the settings.
     */
    Mono<Object> erase(RoutedCall routed) {
        return erase(routed, routed);
    }

    /** The settings are erased only once, or a slow gateway would erase those that have been set since. */
    Mono<Object> forget(RoutedCall routed) {
        return erase(routed, routed.as(RoutedCall.nameOf(Resource.DEVICE, FORGET_THE_REST), true));
    }

    private Mono<Object> erase(RoutedCall routed, RoutedCall forOthers) {
        DeviceAddress device = requireNonNull(routed.device());
        Set<String> gateways = new LinkedHashSet<>(List.of(members.name(), locator.speakerOf(device)));
        Set<String> hearers =
                locator.hearersOf(device).stream().map(Hearer::gateway).collect(Collectors.toCollection(TreeSet::new));
        gateways.addAll(hearers);
        var asked = new AtomicInteger();
        List<GattException> strangers = new ArrayList<>();
        // The first gateway that can do so does the whole of it.
        Supplier<RoutedCall> next = () -> asked.getAndIncrement() == strangers.size() ? routed : forOthers;
        return Flux.fromIterable(gateways)
                .concatMap(gateway -> ask(gateway, next.get()).onErrorResume(GattException.class, failure -> {
                    boolean isStranger = failure.code() == ErrorCode.DEVICE_NOT_FOUND
                            || (failure.code() == ErrorCode.ADAPTER_UNAVAILABLE && !hearers.contains(gateway));
                    return isStranger
                            ? Mono.fromRunnable(() -> strangers.add(failure))
                            : Mono.error(
                                    gateway.equals(members.name())
                                            ? failure
                                            : failure.with(Outcome.UNKNOWN)
                                                    .at("On the gateway " + gateway)
                                                    .adding("The call is safe to send again."));
                }))
                .then(Mono.defer(
                        () -> strangers.size() == gateways.size() ? Mono.error(strangers.get(0)) : Mono.empty()));
    }

    Mono<Object> prompts(RoutedCall routed, Permit permit) {
        return allPrompts(routed)
                .map(Prompt::request)
                .filter(request -> permit.mayUse(request.device()))
                .collectList()
                .cast(Object.class);
    }

    Mono<Object> answer(RoutedCall routed, Permit permit) {
        RoutedCall listing = routed.with(Target.GATEWAY, Arguments.NONE, routed.deadline());
        return allPrompts(listing)
                .filter(prompt ->
                        prompt.request().id().equals(routed.invocation().name()))
                .next()
                .doOnNext(prompt -> permit.device(prompt.request().device().toString()))
                .map(Prompt::gateway)
                .switchIfEmpty(Mono.error(
                        () -> ErrorCode.NOT_FOUND.because("There is no open pairing request %s. It may have expired."
                                .formatted(Text.quote(routed.invocation().name())))))
                .flatMap(gateway -> ask(gateway, routed));
    }

    /** Those of a gateway that cannot be reached could not be answered anyway. */
    private Flux<Prompt> allPrompts(RoutedCall routed) {
        RoutedCall listing = routed.as(RoutedCall.nameOf(Resource.GATEWAY, "listPairingRequests"), false);
        return Flux.fromStream(Stream.concat(Stream.of(members.name()), members.online().keySet().stream()))
                .flatMap(gateway -> ask(gateway, listing)
                        .flatMapIterable(result -> Answers.as(result, PairingRequest[].class)
                                .map(List::of)
                                .orElse(List.of()))
                        .map(request -> new Prompt(gateway, request))
                        .onErrorComplete(GattException.class));
    }

    private Mono<Object> ask(String gateway, RoutedCall routed) {
        return loop.enter(() -> sender.deliver(gateway, routed, RoutedCall.Reason.ASKED))
                .onErrorMap(GattException.class, Moved::plain);
    }
}
