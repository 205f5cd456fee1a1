package io.gattway.web.rpc;

import static java.util.Objects.requireNonNull;

import io.gattway.access.Permit;
import io.gattway.calls.Call;
import io.gattway.calls.Content;
import io.gattway.calls.Invocation;
import io.gattway.calls.Parameter;
import io.gattway.calls.Resource;
import io.gattway.calls.Target;
import io.gattway.json.Arguments;
import io.gattway.json.Json;
import io.gattway.memory.Claim;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import reactor.core.publisher.Mono;

/** Carries calls as JSON-RPC methods. A call's options and fields are its params, and {@code path} names its resource. */
public final class RpcMethods {

    private static final String PATH = "path";

    /** A WebSocket has no headers or query for each call, so all of its parameters stand together. */
    private record Method(Call call, Set<String> params) {

        static Method of(Call call) {
            boolean hasPath = call.resource() != Resource.GATEWAY || call.opensStream();
            return new Method(
                    call,
                    Arguments.union(
                            Parameter.namesOf(call.options()), call.fields(), hasPath ? Set.of(PATH) : Set.of()));
        }

        /** From 0, for a path that has nothing to do with its resource, to 3 for the whole path of its stream. */
        int fit(String path) {
            Resource resource = call.resource();
            if (resource == Resource.GATEWAY) {
                return path.equals(resource.root() + call.suffix()) ? 3 : 0;
            }
            if (!path.startsWith(resource.root())) {
                return 0;
            }
            String own = withoutSuffix(path);
            if (resource.isAttribute() != (own.indexOf('/', resource.root().length()) >= 0)) {
                return 1;
            }
            return own.equals(path) ? 2 : 3;
        }

        Target target(Arguments given) {
            return call.resource() == Resource.GATEWAY
                    ? Target.GATEWAY
                    : given.require(PATH, path -> Target.parse(call.resource().root(), withoutSuffix(path)));
        }

        /** A resource's first stream needs no suffix, and its others are told apart by theirs. */
        private String withoutSuffix(String path) {
            return call.opensStream() && path.endsWith(call.suffix())
                    ? path.substring(0, path.length() - call.suffix().length())
                    : path;
        }

        boolean clashesWith(Method other) {
            Resource resource = call.resource();
            return !params.contains(PATH)
                    || !other.params.contains(PATH)
                    || (resource.root().equals(other.call.resource().root())
                            && resource.isAttribute() == other.call.resource().isAttribute()
                            && (!call.opensStream() || call.suffix().equals(other.call.suffix())));
        }
    }

    private final Map<String, List<Method>> byName = new LinkedHashMap<>();

    public RpcMethods(List<Call> calls) {
        for (Call call : calls) {
            Method method = Method.of(call);
            List<Method> namesakes = byName.computeIfAbsent(call.name(), first -> new ArrayList<>());
            if (namesakes.stream().anyMatch(method::clashesWith)) {
                throw new IllegalArgumentException("No path tells the calls named " + call.name() + " apart");
            }
            namesakes.add(method);
        }
    }

    Set<String> names() {
        return byName.keySet();
    }

    boolean onlyReads(String name) {
        return byName.containsKey(name)
                && byName.get(name).stream()
                        .map(Method::call)
                        .allMatch(call -> call.verb() == Call.Verb.GET && !call.opensStream());
    }

    /**
     * Makes a call under its rule. It completes empty where REST answers 204.
     *
     * @param unsubscribed completes if the client ends the call's stream on purpose
     */
    Mono<Object> call(String name, Arguments params, Permit permit, Claim memory, Mono<Void> unsubscribed) {
        Method method = choose(requireNonNull(byName.get(name)), params);
        Call call = method.call();
        Target target = method.target(params);
        return permit.attempt(
                call.action(),
                () -> name + " " + target + (call.resource() == Resource.GATEWAY ? call.suffix() : ""),
                () -> {
                    var invocation = new Invocation(permit, target, params, memory, null, unsubscribed, false);
                    params.only(method.params());
                    if (!call.resource().isAttribute()) {
                        target.requireNoAttribute();
                    }
                    return call.handler().apply(invocation).flatMap(result -> asJson(result, memory));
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
