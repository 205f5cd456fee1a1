package io.gattway.web;

import io.gattway.access.Gate;
import io.gattway.access.OutsideApi;
import io.gattway.memory.MemoryBudget;
import io.gattway.web.connection.ConnectionAccounts;
import io.gattway.web.connection.ForwardedHeaders;
import io.gattway.web.connection.ResponseMemory;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import java.util.Comparator;
import java.util.Optional;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.webflux.autoconfigure.WebHttpHandlerBuilderCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.WebFilterChainProxy;
import org.springframework.web.server.adapter.ForwardedHeaderTransformer;

/** Puts the API into WebFlux's filter chain. */
@Configuration(proxyBeanMethods = false)
class FilterChainConfiguration {

    /** None of these is a bean, or a separate management port would take it up too, and serve the API. */
    @Bean
    WebHttpHandlerBuilderCustomizer apiInFilterChain(
            Api api,
            Gate gate,
            ApiObservation observation,
            MemoryBudget memory,
            ObjectProvider<SecurityWebFilterChain> securityChains,
            Optional<ForwardedHeaderTransformer> proxy) {
        var responses = new ResponseMemory(new ConnectionAccounts(memory.calls()));
        boolean hasUsersChain = securityChains.stream().count() > 1;
        return builder -> builder.filters(filters -> {
                    filters.replaceAll(filter -> filter instanceof WebFilterChainProxy
                            ? new GateFilter(api.tree(), gate, filter, hasUsersChain)
                            : filter);
                    filters.add(new ApiFilter(api));
                    filters.sort(Comparator.comparing(OutsideApi.class::isInstance));
                })
                .httpHandlerDecorator(webFlux -> {
                    HttpHandler counted = (request, response) -> responses.counting(request, response, webFlux);
                    HttpHandler timed = observation.around(counted);
                    HttpHandler trimmed =
                            (request, response) -> timed.handle(api.tree().withoutTrailingSlash(request), response);
                    return proxy.isPresent() ? new ForwardedHeaders(proxy.get(), trimmed) : trimmed;
                });
    }

    @Bean
    ApiObservation apiObservation(
            Api api, MeterRegistry meters, ObservationRegistry observations, ListableBeanFactory beans) {
        var observation = new ApiObservation(api.tree(), new RequestTimers(meters), beans);
        observations.observationConfig().observationPredicate(observation::isWanted);
        return observation;
    }
}
