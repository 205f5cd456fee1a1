package io.gattway.web;

import io.gattway.access.Action;
import io.gattway.access.Permit;
import io.gattway.device.CallOptions;
import io.gattway.device.Gateway;
import io.gattway.device.Result;
import io.gattway.device.Step;
import io.gattway.events.Event;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Text;
import io.gattway.memory.Claim;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What one JSON-RPC request can ask for: a call, or a stream. {@code memory} is that request's. */
record RpcMethods(
        Gateway gateway,
        Steps steps,
        Batches batches,
        Subscriptions subscriptions,
        HostedRpc hosted,
        Permit permit,
        Claim memory) {

    /** A WebSocket has no headers per call, so Gatt-Layout is a parameter here. */
    private static final Set<String> COMMON = Arguments.union(Steps.CALL, Set.of("path", "layout"));

    /** The method by its name. It completes empty where REST answers 204. */
    Optional<Function<Arguments, Mono<?>>> find(String name) {
        return Optional.ofNullable(
                switch (name) {
                    case "read" -> byPath(hosted::read, ruled(name, Action.READ, this::read));
                    case "write" -> byPath(hosted::write, ruled(name, Action.WRITE, this::write));
                    case "answer" -> hosted::answer;
                    case "exchange" -> ruled(name, Action.WRITE, this::exchange);
                    case "batch" -> this::batch;
                    case "connect" -> ruled(name, Action.LINK, this::connect);
                    case "disconnect" -> ruled(name, Action.LINK, this::disconnect);
                    case "ping" -> params -> Mono.just(params.only(Set.of())).then();
                    default -> null;
                });
    }

    private static Function<Arguments, Mono<?>> byPath(
            Function<Arguments, Mono<?>> onPeripheral, Function<Arguments, Mono<?>> onDevice) {
        return params -> (HostedRpc.takes(params) ? onPeripheral : onDevice).apply(params);
    }

    /** {@code unsubscribed} completes if the client ends the subscription on purpose. */
    Mono<Flux<Event>> subscribe(Arguments params, Mono<Void> unsubscribed) {
        return permit.attempt(
                Action.READ,
                () -> "subscribe " + params.require("path", Text::shorten),
                () -> open(params, unsubscribed));
    }

    private Mono<Flux<Event>> open(Arguments params, Mono<Void> unsubscribed) {
        if (HostedRpc.takes(params)) {
            return hosted.subscribe(params, unsubscribed);
        }

        Set<String> path = Set.of("path");
        return switch (params.require("path", Function.identity())) {
            case Route.PREFIX + "/advertisements" ->
                subscriptions.advertisements(permit, params.only(Arguments.union(path, Subscriptions.ADVERTISEMENTS)));
            case Route.PREFIX + "/events" ->
                subscriptions.events(permit, params.only(Arguments.union(path, Subscriptions.EVENTS)));
            default -> {
                Target target = target(params);
                AttributePath attribute = target.attribute();
                yield attribute == null
                        ? subscriptions.link(
                                permit, target.device(), params.only(Arguments.union(path, Subscriptions.LINK)))
                        : subscriptions.notifications(
                                permit,
                                target.device(),
                                attribute,
                                params.only(Arguments.union(path, Set.of("layout"), Subscriptions.NOTIFICATIONS)));
            }
        };
    }

    private Mono<?> read(Arguments params) {
        Target target = target(params.only(Arguments.union(COMMON, Steps.READ)));
        return gateway.attributes()
                .read(target.device(), Steps.read(target.requireAttribute(), params), options(params));
    }

    private Mono<?> write(Arguments params) {
        Target target = target(params.only(Arguments.union(COMMON, Steps.VALUE, Steps.WRITE)));
        return gateway.attributes()
                .write(
                        target.device(),
                        Steps.write(target.requireAttribute(), Steps.value(params), params),
                        options(params))
                .ofType(Result.Superseded.class);
    }

    private Mono<?> exchange(Arguments params) {
        Target target = target(params.only(Arguments.union(COMMON, Steps.VALUE, Steps.SENDING, Steps.REPLY)));
        Step.Exchange exchange =
                steps.exchange(target.device(), target.requireAttribute(), Steps.value(params), params);
        return gateway.attributes().exchange(target.device(), exchange, options(params));
    }

    private Mono<?> batch(Arguments params) {
        String device = params.only(Arguments.union(COMMON, Set.of("steps")))
                .require("path", Target::parse)
                .requireDeviceOnly();
        return batches.run(permit, device, params, options(params));
    }

    private Mono<?> connect(Arguments params) {
        return gateway.devices().connect(target(params.only(COMMON)).requireDeviceOnly(), options(params));
    }

    private Mono<?> disconnect(Arguments params) {
        return gateway.devices().disconnect(target(params.only(Set.of("path"))).requireDeviceOnly());
    }

    private Function<Arguments, Mono<?>> ruled(String name, Action action, Function<Arguments, Mono<?>> method) {
        return params -> {
            Target named = params.require("path", Target::parse);
            return permit.attempt(
                    action, () -> name + " " + named, () -> method.apply(params).cast(Object.class));
        };
    }

    private CallOptions options(Arguments params) {
        return Steps.options(params).withMemory(memory);
    }

    private Target target(Arguments params) {
        Target named = params.require("path", Target::parse);
        return new Target(named.root(), permit.device(named.device()), named.attribute());
    }
}
