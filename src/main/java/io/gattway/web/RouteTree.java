package io.gattway.web;

import static java.util.Objects.requireNonNullElseGet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.PathContainer;
import org.springframework.http.server.reactive.ServerHttpRequest;

/** Finds the routes of a path, one segment at a time. */
final class RouteTree {

    /** The routes of one pattern, one for each method, with what the path gives for its variables. */
    record Match(List<Route> routes, Map<String, String> variables) {

        String pattern() {
            return Route.PREFIX + routes.get(0).pattern();
        }

        /** HEAD runs the route of GET. */
        Optional<Route> routeOf(HttpMethod method) {
            HttpMethod wanted = method.equals(HttpMethod.HEAD) ? HttpMethod.GET : method;
            for (Route route : routes) {
                if (route.method().equals(wanted)) {
                    return Optional.of(route);
                }
            }
            return Optional.empty();
        }

        /** As the header Allow lists them. */
        String methods() {
            return Stream.of(HttpMethod.values())
                    .filter(method ->
                            method.equals(HttpMethod.OPTIONS) || routeOf(method).isPresent())
                    .map(HttpMethod::name)
                    .collect(Collectors.joining(", "));
        }
    }

    private final Map<String, RouteTree> fixed = new HashMap<>();
    private final List<Route> routes = new ArrayList<>();
    private @Nullable RouteTree any;
    private String variable = "";

    static RouteTree of(List<Route> routes) {
        var root = new RouteTree();
        for (Route route : routes) {
            RouteTree node = root;
            for (String segment : (Route.PREFIX + route.pattern()).substring(1).split("/", -1)) {
                node = node.grow(segment);
            }
            if (node.routes.stream().map(Route::method).anyMatch(route.method()::equals)) {
                throw new IllegalArgumentException(
                        "Two calls have the route " + route.method() + " " + route.pattern());
            }
            node.routes.add(route);
        }
        return root;
    }

    private RouteTree grow(String segment) {
        if (!segment.startsWith("{")) {
            return fixed.computeIfAbsent(segment, absent -> new RouteTree());
        }
        any = requireNonNullElseGet(any, RouteTree::new);
        variable = segment.substring(1, segment.length() - 1);
        return any;
    }

    /** A path may end with a slash, but may have no empty segment. */
    @Nullable
    Match find(ServerHttpRequest request) {
        Map<String, String> variables = new HashMap<>();
        RouteTree node = this;
        boolean afterSlash = false;
        for (PathContainer.Element element :
                request.getPath().pathWithinApplication().elements()) {
            if (element instanceof PathContainer.PathSegment segment) {
                RouteTree next = node.fixed.get(segment.valueToMatch());
                if (next == null) {
                    variables.put(node.variable, segment.valueToMatch());
                    next = node.any;
                }
                if (next == null) {
                    return null;
                }
                node = next;
                afterSlash = false;
            } else if (afterSlash) {
                return null;
            } else {
                afterSlash = true;
            }
        }
        return node.routes.isEmpty() ? null : new Match(node.routes, variables);
    }
}
