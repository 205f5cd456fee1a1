package io.gattway.web;

import io.gattway.access.Gate;
import io.gattway.access.OutsideApi;
import io.gattway.access.Tickets;
import io.gattway.calls.Call;
import io.gattway.calls.Calls;
import io.gattway.calls.Index;
import io.gattway.device.Gateway;
import io.gattway.events.StreamSettings;
import io.gattway.memory.MemoryBudget;
import io.gattway.peripheral.Peripherals;
import io.gattway.web.connection.ConnectionAccounts;
import io.gattway.web.connection.ForwardedHeaders;
import io.gattway.web.connection.Http2Upgrades;
import io.gattway.web.connection.RequestIntake;
import io.gattway.web.connection.RequestTargets;
import io.gattway.web.connection.ResponseMemory;
import io.gattway.web.openapi.RestCalls;
import io.gattway.web.pages.Pages;
import io.gattway.web.request.BulkWork;
import io.gattway.web.response.ProblemHandler;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.handler.codec.http.HttpServerCodec;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.info.BuildProperties;
import org.springframework.boot.reactor.netty.NettyServerCustomizer;
import org.springframework.boot.webflux.autoconfigure.WebHttpHandlerBuilderCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.WebFilterChainProxy;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.adapter.ForwardedHeaderTransformer;

/** Puts the API and the pages on the server. */
@Configuration(proxyBeanMethods = false)
class WebConfiguration {

    private static final int SEND_BUFFER_BYTES = 64 * 1024;

    /** A feature in a package of its own adds its calls as beans. */
    @Bean
    Api api(
            Gateway gateway,
            Peripherals peripherals,
            Tickets tickets,
            Index index,
            HttpSettings http,
            StreamSettings streams,
            BulkWork bulk,
            ObjectProvider<Call> more) {
        List<Call> calls = Stream.concat(
                        Calls.of(gateway, peripherals, tickets, index, http.maxBatchSteps(), streams).stream(),
                        more.orderedStream())
                .toList();
        return new Api(calls, gateway.devices(), gateway.streams().whenClosed(), http, streams.heartbeat(), bulk);
    }

    @Bean
    BulkWork bulkWork() {
        return new BulkWork();
    }

    @Bean
    Index index(Optional<BuildProperties> build, Environment environment) {
        Map<String, String> pages =
                new HashMap<>(Map.of("dashboard", "/", "openapi", "/openapi.yaml", "asyncapi", "/asyncapi.yaml"));
        if (environment.getProperty("springdoc.api-docs.enabled", Boolean.class, true)) {
            pages.put("openapi", "/v3/api-docs");
            if (environment.getProperty("springdoc.swagger-ui.enabled", Boolean.class, true)) {
                pages.put("swaggerUi", "/swagger-ui.html");
            }
        }
        return Index.of(build.map(BuildProperties::getVersion).orElse("unknown"), pages);
    }

    @Bean
    RestCalls restCalls(Api api) {
        return new RestCalls(api.restCalls());
    }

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

    @Bean
    RouterFunction<ServerResponse> pageRouter() throws IOException {
        return new Pages();
    }

    @Bean
    ProblemHandler problemHandler() {
        return new ProblemHandler();
    }

    @Bean
    NettyServerCustomizer lenientRequests() {
        var targets = new RequestTargets();
        var upgrades = new Http2Upgrades();
        return server -> server.doOnChannelInit((observer, channel, address) -> {
            ChannelHandlerContext codec = channel.pipeline().context(HttpServerCodec.class);
            if (codec != null) {
                channel.pipeline()
                        .addAfter(codec.name(), "request-targets", targets)
                        .addAfter(codec.name(), "http2-upgrades", upgrades);
            }
        });
    }

    /** An SSE client sends nothing, so only TCP can tell that heartbeats go unanswered. By default that takes 15 minutes. */
    @Bean
    NettyServerCustomizer deadClients(HttpSettings http) {
        return server -> Epoll.isAvailable()
                ? server.childOption(
                        EpollChannelOption.TCP_USER_TIMEOUT,
                        Math.toIntExact(http.clientTimeout().toMillis()))
                : server;
    }

    @Bean
    NettyServerCustomizer boundedConnections(HttpSettings http, MemoryBudget memory) {
        return server -> server.maxConnections(http.maxConnections())
                .doOnChannelInit((observer, channel, address) ->
                        RequestIntake.install(channel, new ConnectionAccounts(memory.calls())))

                // The kernel would let it grow to megabytes for each stalled client.
                .childOption(ChannelOption.SO_SNDBUF, SEND_BUFFER_BYTES);
    }
}
