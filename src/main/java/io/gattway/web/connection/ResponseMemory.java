package io.gattway.web.connection;

import io.gattway.gatt.GattException;
import io.gattway.memory.Claim;
import io.gattway.web.HttpCall;
import io.gattway.web.response.ProblemHandler;
import io.netty.channel.Channel;
import io.netty.handler.codec.http2.Http2StreamChannel;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Mono;

/** Gives each request its claim, and counts against it a response's body until the client has taken it. */
public final class ResponseMemory {

    /** The socket takes so much at once. */
    private static final int SMALL_BODY = 8 * 1024;

    private static final int SCRAPES_BEYOND_BUDGET = 4;

    /** The number of connections bounds what HTTP/1 requests take before anything counts them, but a connection has many streams. */
    private static final int HTTP2_STREAM_BYTES = 8 * 1024;

    private static final Pattern ALWAYS_ANSWERED = Pattern.compile(".*/actuator/(health(/\\w+)?|prometheus)");

    private final ConnectionAccounts accounts;

    /** Metrics are needed most when memory is short. */
    private final Semaphore scrapes = new Semaphore(SCRAPES_BEYOND_BUDGET);

    public ResponseMemory(ConnectionAccounts accounts) {
        this.accounts = accounts;
    }

    /** The handler finds the claim in its Reactor context, by its class. */
    public Mono<Void> counting(ServerHttpRequest request, ServerHttpResponse response, HttpHandler handler) {
        Channel channel = HttpCall.connectionOf(response).channel();
        Claim claim = accounts.newClaim(channel);
        try {
            countArrival(request, channel, claim);
        } catch (GattException noRoom) {
            claim.release();
            return ProblemHandler.answer(request, response, noRoom);
        }
        response.beforeCommit(() -> response.getHeaders().getContentLength() <= SMALL_BODY
                        || request.getMethod().equals(HttpMethod.HEAD)
                ? Mono.empty()
                : Mono.fromRunnable(() -> countBody(request, response, claim)));

        return handler.handle(request, response)
                .contextWrite(context -> context.put(Claim.class, claim))
                .doFinally(end -> claim.release());
    }

    private static void countArrival(ServerHttpRequest request, Channel channel, Claim claim) {
        if (!(channel instanceof Http2StreamChannel)) {
            return;
        }
        if (claim.account().isEmpty()
                && ALWAYS_ANSWERED.matcher(request.getPath().value()).matches()) {
            claim.force(HTTP2_STREAM_BYTES);
        } else {
            claim.add(HTTP2_STREAM_BYTES);
        }
    }

    private void countBody(ServerHttpRequest request, ServerHttpResponse response, Claim claim) {
        long length = response.getHeaders().getContentLength();
        boolean isExempt = request.getPath().value().endsWith("/actuator/prometheus") && scrapes.tryAcquire();
        // What only reads can be refused, but the end of a change must be told.
        if (request.getMethod().equals(HttpMethod.GET) && !isExempt) {
            claim.add(length);
        } else {
            claim.force(length);
        }
        // The handler ends as soon as Netty has the body.
        Runnable release = claim.keep();
        HttpCall.connectionOf(response)
                .onTerminate()
                .doFinally(sent -> {
                    release.run();
                    scrapes.release(isExempt ? 1 : 0);
                })
                .onErrorComplete()
                .subscribe();
    }
}
