package io.gattway.web.rpc;

import static java.util.Objects.requireNonNull;

import io.gattway.access.Permit;
import io.gattway.calls.Arguments;
import io.gattway.calls.Call;
import io.gattway.calls.Content;
import io.gattway.calls.Invocation;
import io.gattway.calls.Resource;
import io.gattway.calls.Target;
import io.gattway.json.Json;
import io.gattway.memory.Claim;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import reactor.core.publisher.Mono;

/** Carries calls as JSON-RPC methods. A call's options and fields are its params, and {@code path} names its resource. */
public final class RpcMethods {

    private static final String PATH = "path";

    /** A WebSocket has no headers or query for each call, so all of its parameters stand together. */
    private record Method(Call call, Set<String> params) {

        static Method of(Call call) {
            boolean hasPath = call.resource() != Resource.GATEWAY || call.opensStream();
            return new Method(call, Arguments.union(call.options(), call.fields(), hasPath ? Set.of(PATH) : Set.of()));
        }

        /** From 0, for a path that has nothing to do with its resource, to 2. */
        int fit(String path) {
            Resource resource = call.resource();
            if (resource == Resource.GATEWAY) {
                return path.equals(resource.root() + call.suffix()) ? 2 : 0;
            }
            if (!path.startsWith(resource.root())) {
                return 0;
            }
            return resource.isAttribute() == (path.indexOf('/', resource.root().length()) >= 0) ? 2 : 1;
        }
    }

    private final Map<String, List<Method>> byName;

    public RpcMethods(List<Call> calls) {
        this.byName = calls.stream()
                .map(Method::of)
                .collect(
                        Collectors.groupingBy(method -> method.call().name(), LinkedHashMap::new, Collectors.toList()));
    }

    Set<String> names() {
        return byName.keySet();
    }

    /**
     * Makes a call under its rule. It completes empty where REST answers 204.
     *
     * @param unsubscribed completes if the client ends the call's stream on purpose
     */
    Mono<Object> call(String name, Arguments params, Permit permit, Claim memory, Mono<Void> unsubscribed) {
        Method method = choose(requireNonNull(byName.get(name)), params);
        Call call = method.call();
        Target target = call.resource() == Resource.GATEWAY
                ? Target.GATEWAY
                : params.require(PATH, path -> Target.parse(call.resource().root(), path));
        return permit.attempt(
                call.action(),
                () -> name + " " + target + (call.resource() == Resource.GATEWAY ? call.suffix() : ""),
                () -> {
                    params.only(method.params());
                    Target checked = call.resource().isAttribute() ? target : target.requireNoAttribute();
                    return call.handler()
                            .apply(new Invocation(permit, checked, params, memory, null, unsubscribed))
                            .flatMap(result -> asJson(result, memory));
                });
    }

    /** If none fits, the first says what is wrong with the path. */
    private static Method choose(List<Method> methods, Arguments params) {
        if (methods.size() == 1) {
            return methods.get(0);
        }
        String path = params.require(PATH, Target::decode);
        return methods.stream()
                .reduce((best, next) -> next.fit(path) > best.fit(path) ? next : best)
                .orElseThrow();
    }

    /** A message has no parts, so a list is collected, within the call's memory. Events are for the session. */
    private static Mono<Object> asJson(Object result, Claim memory) {
        if (result instanceof Content.Pages list) {
            return list.pages()
                    .doOnNext(page -> memory.add(3L * Json.write(page).length))
                    .<Object>concatMapIterable(page -> page)
                    .collectList()
                    .cast(Object.class);
        }
        return Mono.just(result instanceof Content.Yaml yaml ? yaml.text() : result);
    }
}
