package io.gattway.web;

import io.gattway.access.Gate;
import io.gattway.access.Tickets;
import io.gattway.calls.Call;
import io.gattway.calls.Calls;
import io.gattway.device.Gateway;
import io.gattway.events.StreamSettings;
import io.gattway.memory.MemoryBudget;
import io.gattway.peripheral.Peripherals;
import io.gattway.web.connection.ConnectionAccounts;
import io.gattway.web.connection.RequestIntake;
import io.gattway.web.connection.RequestTargets;
import io.gattway.web.connection.ResponseMemory;
import io.gattway.web.pages.Pages;
import io.gattway.web.request.BulkWork;
import io.gattway.web.response.ProblemHandler;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.channel.ChannelOption;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.reactor.netty.NettyServerCustomizer;
import org.springframework.boot.webflux.autoconfigure.WebHttpHandlerBuilderCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.adapter.ForwardedHeaderTransformer;
import reactor.netty.NettyPipeline;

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
            HttpSettings http,
            StreamSettings streams,
            BulkWork bulk,
            ObjectProvider<Call> more) {
        List<Call> calls = Stream.concat(
                        Calls.of(gateway, peripherals, tickets, http.maxBatchSteps(), streams).stream(),
                        more.orderedStream())
                .toList();
        return new Api(calls, gateway.devices(), gateway.streams().whenClosed(), http, streams.heartbeat(), bulk);
    }

    @Bean
    BulkWork bulkWork() {
        return new BulkWork();
    }

    @Bean
    WebHttpHandlerBuilderCustomizer apiFirst(
            Api api,
            Gate gate,
            MeterRegistry meters,
            ServerCodecConfigurer codecs,
            MemoryBudget memory,
            Optional<ForwardedHeaderTransformer> proxy) {
        UnaryOperator<ServerHttpRequest> forwarding = proxy.isPresent() ? proxy.get()::apply : UnaryOperator.identity();
        return builder -> builder.httpHandlerDecorator(others -> new ApiHandler(
                api,
                gate,
                new RequestTimers(meters),
                forwarding,
                codecs,
                new ResponseMemory(new ConnectionAccounts(memory.calls())),
                others));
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
    NettyServerCustomizer lenientTargets() {
        var targets = new RequestTargets();
        return server -> server.doOnChannelInit((observer, channel, address) -> {
            if (channel.pipeline().get(NettyPipeline.HttpCodec) != null) {
                channel.pipeline().addAfter(NettyPipeline.HttpCodec, "request-targets", targets);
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
