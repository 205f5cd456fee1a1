package io.gattway.web;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.web.server.ServerWebExchange;
import reactor.netty.Connection;
import reactor.netty.http.server.HttpServerResponse;

/**
 * A request with its response.
 *
 * @param exchanges makes Spring's exchange, which only WebSockets and CORS need
 */
public record HttpCall(
        ServerHttpRequest request,
        ServerHttpResponse response,
        BiFunction<ServerHttpRequest, ServerHttpResponse, ServerWebExchange> exchanges) {

    public ServerWebExchange exchange() {
        return exchanges.apply(request, response);
    }

    public @Nullable String header(String name) {
        return request.getHeaders().getFirst(name);
    }

    String clientAddress() {
        InetSocketAddress address = request.getRemoteAddress();
        return address == null ? "unknown" : address.getHostString();
    }

    public HttpServerResponse netty() {
        return ServerHttpResponseDecorator.getNativeResponse(response);
    }

    public Channel channel() {
        return connectionOf(response).channel();
    }

    public static Connection connectionOf(ServerHttpResponse response) {
        var found = new AtomicReference<Connection>();
        ServerHttpResponseDecorator.<HttpServerResponse>getNativeResponse(response)
                .withConnection(found::set);
        return requireNonNull(found.get());
    }
}
