package io.gattway.web.connection;

import io.gattway.memory.MemoryBudget;
import io.gattway.web.HttpSettings;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.handler.codec.http.HttpServerCodec;
import org.springframework.boot.reactor.netty.NettyServerCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Sets up each connection. */
@Configuration(proxyBeanMethods = false)
class NettyConfiguration {

    private static final int SEND_BUFFER_BYTES = 64 * 1024;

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
