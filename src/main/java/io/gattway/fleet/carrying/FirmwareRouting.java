package io.gattway.fleet.carrying;

import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;
import static java.util.function.Predicate.not;

import io.gattway.calls.Invocation;
import io.gattway.calls.Resource;
import io.gattway.events.UpdateProblem;
import io.gattway.fleet.members.MemberList;
import io.gattway.fleet.owners.Moved;
import io.gattway.fleet.sightings.DeviceLocator;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.json.Arguments;
import io.gattway.json.Json;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * An update stays with the gateway that ran it, while the device's owner may change. So each firmware call first asks
 * which gateway has the latest one. Use it on the loop.
 */
record FirmwareRouting(
        Loop loop,
        MemberList members,
        CallSender sender,
        DeviceLocator locator,
        Function<RoutedCall, Mono<Object>> toOwner) {

    private static final Duration ASKING = ofSeconds(2);

    /** An update as that gateway prints it. */
    private record Found(String gateway, JsonNode update) {

        boolean isRunning() {
            return !Set.of("done", "failed").contains(update.path("state").asString(""));
        }

        /** The times have one width, so they sort as text. */
        String startedAt() {
            return update.path("startedAt").asString("");
        }
    }

    Mono<Object> update(RoutedCall routed) {
        return latestForCertain(routed).<Object>map(Found::update).switchIfEmpty(ask(members.name(), routed));
    }

    Mono<Object> status(RoutedCall routed) {
        return latest(routed)
                .singleOptional()
                .flatMap(
                        latest -> latest.map(found -> statusWith(found, routed)).orElseGet(() -> sendToOwner(routed)));
    }

    Mono<Object> cancel(RoutedCall routed) {
        return latestForCertain(routed)
                .filter(Found::isRunning)
                .map(Found::gateway)
                .defaultIfEmpty(locator.speakerOf(requireNonNull(routed.device())))
                .flatMap(gateway -> ask(gateway, routed));
    }

    /** Only the gateway that has left a device in its bootloader knows that bootloader again. */
    Mono<Object> start(RoutedCall routed) {
        return latest(routed)
                .filter(found -> found.isRunning() || found.update.has("bootloader"))
                .singleOptional()
                .flatMap(
                        earlier -> earlier.map(found -> resumeAt(found, routed)).orElseGet(() -> sendToOwner(routed)));
    }

    /** That gateway gets half of the time, as the device may have gone back to its application and moved away. */
    private Mono<Object> resumeAt(Found earlier, RoutedCall routed) {
        if (earlier.isRunning()) {
            return ask(earlier.gateway, routed);
        }
        Invocation given = routed.invocation();
        long halfway = loop.ticks() + loop.until(routed.deadline()).toNanos() / 2;
        RoutedCall first = routed.with(given.target(), given.arguments(), halfway);
        return loop.enter(() -> sender.deliver(earlier.gateway, first, RoutedCall.Reason.CHOSEN))
                .onErrorResume(
                        failure -> failure instanceof GattException known
                                && (Moved.isRetryable(known) || known.code() == ErrorCode.DEVICE_NOT_FOUND),
                        failure -> sendToOwner(routed));
    }

    private Mono<Object> statusWith(Found last, RoutedCall routed) {
        if (last.isRunning()) {
            return ask(last.gateway, routed);
        }
        return sendToOwner(routed)
                .onErrorResume(
                        GattException.class,
                        failure -> Mono.just(
                                Map.of("protocol", last.update.path("protocol"), "problem", UpdateProblem.of(failure))))
                .map(status -> ((ObjectNode) treeOf(status)).set("update", last.update));
    }

    /** The owner's silence must not pass for the end of its update. */
    private Mono<Found> latestForCertain(RoutedCall routed) {
        return latest(routed, failure -> failure.code() == ErrorCode.NOT_FOUND);
    }

    private Mono<Found> latest(RoutedCall routed) {
        return latest(routed, failure -> true);
    }

    /** The owner is asked first, which spares the others while a client polls. */
    private Mono<Found> latest(RoutedCall routed, Predicate<GattException> meansNone) {
        String speaker = locator.speakerOf(requireNonNull(routed.device()));
        List<String> others = Stream.concat(Stream.of(members.name()), members.online().keySet().stream())
                .filter(not(speaker::equals))
                .toList();
        return updateAt(speaker, routed)
                .onErrorComplete(failure -> failure instanceof GattException known && meansNone.test(known))
                .concatWith(Flux.fromIterable(others)
                        .flatMap(gateway -> updateAt(gateway, routed).onErrorComplete(GattException.class)))
                .takeUntil(Found::isRunning)
                .reduce(BinaryOperator.maxBy(
                        Comparator.comparing(Found::isRunning).thenComparing(Found::startedAt)));
    }

    private Mono<Found> updateAt(String gateway, RoutedCall routed) {
        return Mono.defer(() -> {
                    Invocation given = routed.invocation();
                    var question = new Invocation(
                            given.permit(), given.target(), Arguments.NONE, given.memory(), null, Mono.never(), false);
                    return ask(
                            gateway,
                            new RoutedCall(
                                    RoutedCall.nameOf(Resource.DEVICE, "getFirmwareUpdate"),
                                    routed.device(),
                                    question,
                                    loop.ticks() + ASKING.toNanos(),
                                    false));
                })
                .map(update -> new Found(gateway, treeOf(update)));
    }

    private Mono<Object> sendToOwner(RoutedCall routed) {
        return loop.enter(() -> toOwner.apply(routed));
    }

    private Mono<Object> ask(String gateway, RoutedCall routed) {
        return loop.enter(() -> sender.deliver(gateway, routed, RoutedCall.Reason.ASKED))
                .onErrorMap(GattException.class, Moved::plain);
    }

    private static JsonNode treeOf(Object result) {
        return Json.read(Json.write(result));
    }
}
