package io.gattway.web;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.web.server.ServerWebExchange;
import reactor.netty.Connection;
import reactor.netty.http.server.HttpServerResponse;

/**
 * A request with its response.
 *
 * @param exchanges gives Spring's exchange
 */
public record HttpCall(
        ServerHttpRequest request,
        ServerHttpResponse response,
        BiFunction<ServerHttpRequest, ServerHttpResponse, ServerWebExchange> exchanges) {

    static HttpCall of(ServerWebExchange exchange) {
        return new HttpCall(exchange.getRequest(), exchange.getResponse(), (request, response) -> exchange);
    }

    public boolean isHead() {
        return request.getMethod().equals(HttpMethod.HEAD);
    }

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
