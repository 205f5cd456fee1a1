package io.gattway.web;

import static java.util.Objects.requireNonNullElseGet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.PathContainer;
import org.springframework.http.server.RequestPath;
import org.springframework.http.server.reactive.ServerHttpRequest;

/** Finds the routes of a path, one segment at a time. */
final class RouteTree {

    /** The routes of one pattern, one for each method. */
    record Match(String pattern, List<String> segments, List<Route> routes) {

        /** What the request's path gives for the pattern's variables. */
        Map<String, String> variablesOf(ServerHttpRequest request) {
            Map<String, String> variables = new HashMap<>();
            Iterator<String> names = segments.iterator();
            for (PathContainer.Element element :
                    request.getPath().pathWithinApplication().elements()) {
                if (element instanceof PathContainer.PathSegment segment) {
                    String name = names.next();
                    if (isVariable(name)) {
                        variables.put(name.substring(1, name.length() - 1), segment.valueToMatch());
                    }
                }
            }
            return variables;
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

    private record Lookup(RequestPath path, @Nullable Match match) {}

    private final Map<String, RouteTree> fixed = new HashMap<>();
    private @Nullable RouteTree any;
    private @Nullable Match match;

    /** Four parts of the filter chain ask about each request, one right after the other. */
    private volatile @Nullable Lookup last;

    static RouteTree of(List<Route> routes) {
        var root = new RouteTree();
        routes.forEach(root::add);
        return root;
    }

    private void add(Route route) {
        String pattern = Route.PREFIX + route.pattern();
        List<String> segments = List.of(pattern.substring(1).split("/", -1));
        RouteTree node = this;
        for (String segment : segments) {
            node = node.grow(segment);
        }
        if (node.match == null) {
            node.match = new Match(pattern, segments, new ArrayList<>());
        }
        if (node.match.routeOf(route.method()).isPresent()) {
            throw new IllegalArgumentException("Two calls have the route " + route.method() + " " + route.pattern());
        }
        node.match.routes().add(route);
    }

    private RouteTree grow(String segment) {
        if (!isVariable(segment)) {
            return fixed.computeIfAbsent(segment, absent -> new RouteTree());
        }
        any = requireNonNullElseGet(any, RouteTree::new);
        return any;
    }

    /** Absent too for an empty segment and for a slash at the end. */
    @Nullable
    Match find(ServerHttpRequest request) {
        Lookup known = last;
        if (known == null || !known.path().equals(request.getPath())) {
            known = new Lookup(request.getPath(), walk(request.getPath()));
            last = known;
        }
        return known.match();
    }

    private @Nullable Match walk(RequestPath path) {
        RouteTree node = this;
        boolean afterSlash = false;
        for (PathContainer.Element element : path.pathWithinApplication().elements()) {
            if (element instanceof PathContainer.PathSegment segment) {
                node = node.fixed.getOrDefault(segment.valueToMatch(), node.any);
                if (node == null) {
                    return null;
                }
                afterSlash = false;
            } else if (afterSlash) {
                return null;
            } else {
                afterSlash = true;
            }
        }
        return afterSlash ? null : node.match;
    }

    /** Filters must see a route in one spelling, or a slash would lead round their rules. */
    ServerHttpRequest withoutTrailingSlash(ServerHttpRequest request) {
        String path = request.getPath().value();
        if (!path.endsWith("/")
                || !request.getPath().pathWithinApplication().value().startsWith(Route.PREFIX)) {
            return request;
        }
        ServerHttpRequest trimmed =
                request.mutate().path(path.substring(0, path.length() - 1)).build();
        return find(trimmed) == null ? request : trimmed;
    }

    private static boolean isVariable(String segment) {
        return segment.startsWith("{");
    }
}
