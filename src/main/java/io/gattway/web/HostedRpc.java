package io.gattway.web;

import io.gattway.access.Action;
import io.gattway.access.Permit;
import io.gattway.events.Event;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.peripheral.Peripherals;
import java.util.Set;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What JSON-RPC does with the paths of hosted peripherals. */
record HostedRpc(Peripherals peripherals, Permit permit) {

    private static final Set<String> PATH = Set.of("path");

    static boolean takes(Arguments params) {
        return params.text("path", path -> path.startsWith(AttributePath.PERIPHERALS))
                .orElse(false);
    }

    Mono<?> read(Arguments params) {
        Target target = target(params.only(Arguments.union(PATH, Steps.FORMAT)));
        return permit.attempt(
                Action.READ_HOSTED,
                () -> "read " + target,
                () -> Mono.just(peripherals.value(target.device(), target.requireAttribute(), Steps.format(params))));
    }

    Mono<?> write(Arguments params) {
        Target target = target(params.only(Arguments.union(PATH, Steps.VALUE)));
        return permit.attempt(
                Action.WRITE_HOSTED,
                () -> "write " + target,
                () -> peripherals.setValue(target.device(), target.requireAttribute(), value(params)));
    }

    /** {@code unsubscribed} completes if the client ends the subscription on purpose. */
    Mono<Flux<Event>> subscribe(Arguments params, Mono<Void> unsubscribed) {
        if (params.flag("takeOver").orElse(false)) {
            Target target = target(params.only(Set.of("path", "takeOver")));
            return permit.attempt(
                    Action.WRITE_HOSTED,
                    () -> "take over " + target,
                    () -> Mono.just(
                            peripherals.takeOver(target.device(), target.requireAttribute(), permit, unsubscribed)));
        }
        permit.caller().require(Action.READ_HOSTED);
        Target target = target(params.only(Set.of("path", "takeOver", "lastEventId")));
        return Mono.just(peripherals.events(target.device(), target.attribute(), Subscriptions.lastEventId(params)));
    }

    /** Only the socket that has taken over has requests to answer, and that was checked and audited. */
    Mono<?> answer(Arguments params) {
        params.only(Arguments.union(Steps.VALUE, Set.of("request", "attCode")));
        boolean hasValue =
                Steps.VALUE.stream().anyMatch(name -> params.node(name).isPresent());
        return peripherals.answer(
                permit,
                params.scalar("request", Function.identity()).orElseThrow(() -> Arguments.missing("request")),
                hasValue ? value(params) : null,
                params.number("attCode", 1, 0xff).orElse(null));
    }

    private static Bytes value(Arguments params) {
        Steps.requireFormatForValue(params);
        return Steps.value(params);
    }

    private static Target target(Arguments params) {
        return params.require("path", path -> Target.parse(AttributePath.PERIPHERALS, path));
    }
}
