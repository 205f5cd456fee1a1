package io.gattway.fleet.owners;

import static java.time.Duration.ofMillis;
import static java.util.Objects.requireNonNull;

import io.gattway.device.Hearer;
import io.gattway.fleet.members.Member;
import io.gattway.fleet.members.MemberList;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** Chooses the gateway for a call to a device that has no owner. Use it on the loop. */
public record OwnerChoice(
        Loop loop, MemberList members, Searches searches, Function<DeviceAddress, List<Hearer>> hearers) {

    private static final Duration POLL = ofMillis(50);

    /** It takes a third of the call's time at most. */
    public Mono<String> choose(DeviceAddress device, Duration timeLeft) {
        if (members.online().isEmpty()) {
            return Mono.just(members.name());
        }
        Duration patience = Collections.min(List.of(Searches.LISTENING, timeLeft.dividedBy(3)));
        return Mono.using(
                () -> searches.open(device),
                search -> Mono.defer(() -> loop.delay(POLL))
                        .repeat(() -> search.age().compareTo(patience) < 0
                                && search.best().filter(Offer::isDecisive).isEmpty())
                        .then(Mono.fromSupplier(() -> bestOf(search, device))),
                Disposable::dispose);
    }

    /** If nobody hears the device now, it is awaited where it was last known. It moves once another hears it. */
    private String bestOf(Searches.Search search, DeviceAddress device) {
        Map<String, Member> online = members.online();
        Predicate<String> canServe = gateway -> gateway.equals(members.name())
                ? search.own().isPresent()
                : online.containsKey(gateway)
                        && requireNonNull(online.get(gateway)).problem() == null;
        Stream<String> fallbacks = Stream.of(
                        hearers.apply(device).stream().map(Hearer::gateway),
                        Stream.of(members.name()),
                        online.keySet().stream())
                .flatMap(names -> names);
        return search.best()
                .filter(Offer::isWorthTelling)
                .map(Offer::gateway)
                .or(() -> fallbacks.filter(canServe).findFirst())
                .orElse(members.name());
    }
}
