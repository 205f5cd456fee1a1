package io.gattway.web;

import static java.util.Objects.requireNonNull;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationConvention;
import io.micrometer.observation.ObservationFilter;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationPredicate;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.micrometer.observation.autoconfigure.ObservationRegistryCustomizer;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import reactor.core.publisher.Mono;

/** Spares the API's requests Spring's observation while a timer is all that would come of it. */
final class ApiObservation {

    private static final List<Class<?>> OBSERVERS = List.of(
            ObservationHandler.class,
            ObservationFilter.class,
            ObservationPredicate.class,
            ObservationConvention.class,
            ObservationRegistryCustomizer.class);

    /** What Spring Boot itself has of those. */
    private static final Set<String> STOCK = Set.of(
            "DefaultMeterObservationHandler",
            "PropertiesObservationFilterPredicate",
            "DefaultServerRequestObservationConvention");

    private final RouteTree routes;
    private final RequestTimers timers;
    private final boolean hasObserver;

    ApiObservation(RouteTree routes, RequestTimers timers, ListableBeanFactory beans) {
        this.routes = routes;
        this.timers = timers;
        this.hasObserver = OBSERVERS.stream()
                .flatMap(type -> beans.getBeanProvider(type).stream())
                .anyMatch(bean -> !STOCK.contains(bean.getClass().getSimpleName()));
    }

    /** Whether Spring is to make this observation. */
    boolean isWanted(String name, Observation.Context context) {
        return hasObserver
                || !(context instanceof ServerRequestObservationContext request
                        && routes.find(requireNonNull(request.getCarrier())) != null);
    }

    /** Times the requests that Spring does not. */
    HttpHandler around(HttpHandler next) {
        return hasObserver ? next : (request, response) -> time(request, response, next);
    }

    private Mono<Void> time(ServerHttpRequest request, ServerHttpResponse response, HttpHandler next) {
        RouteTree.Match match = routes.find(request);
        if (match == null) {
            return next.handle(request, response);
        }

        long started = System.nanoTime();
        return next.handle(request, response)
                .doFinally(end -> timers.record(
                        match.pattern(),
                        request.getMethod(),
                        response.isCommitted() ? response.getStatusCode() : null,
                        System.nanoTime() - started));
    }
}
