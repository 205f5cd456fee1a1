package io.gattway.web;

import io.gattway.access.Permit;
import io.gattway.calls.Content;
import io.gattway.device.Channel;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.memory.Pool;
import io.gattway.web.response.Responses;
import io.gattway.web.rpc.RpcSession;
import io.gattway.web.stream.StreamTransport;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The routes that open a JSON-RPC socket, or one onto a channel. */
record SocketRoute(
        StreamTransport transport,
        BiFunction<Permit, Pool.Account, RpcSession> sessions,
        Semaphore freeSockets,
        Mono<Void> gatewayStopped) {

    Response open(ApiRequest request) {
        // This comes first, so that a page can learn with a plain request why its socket was refused.
        if (freeSockets.availablePermits() == 0) {
            throw ErrorCode.LIMIT_REACHED.because(
                    "Too many JSON-RPC sockets are open. Close some, or raise gattway.http.max-sockets.");
        }
        if (!StreamTransport.isUpgrade(request.http())) {
            throw GattException.invalid(
                    "This route speaks JSON-RPC 2.0 over a WebSocket. Connect with a WebSocket client.");
        }
        Permit permit = request.permit();
        Pool.Account account = request.memory().account();
        // It is counted only once the handshake has succeeded. One that loses the race for the last place is closed.
        return transport.webSocket(
                account,
                messages -> Flux.using(
                        freeSockets::tryAcquire,
                        admitted -> admitted
                                ? permit.whileValid(
                                                sessions.apply(permit, account).answer(messages))
                                        .takeUntilOther(gatewayStopped)
                                : Flux.empty(),
                        admitted -> freeSockets.release(admitted ? 1 : 0)));
    }

    /** A page cannot see why its handshake was refused, so a plain request tries the channel. */
    Response join(ApiRequest request, Content.Packets packets) {
        Channel channel = packets.channel();
        if (StreamTransport.isUpgrade(request.http())) {
            Mono<Void> expired = request.permit().whileValid(Flux.never()).then();
            return transport.channel(
                    channel, request.memory().account(), Mono.firstWithSignal(expired, gatewayStopped));
        }
        if (packets.waitsForCentral()) {
            channel.close();
            throw GattException.invalid(
                    "This route waits for a central on a WebSocket. Connect with a WebSocket client.");
        }
        return call -> channel.opened()
                .doOnTerminate(channel::close)
                .flatMap(opened -> Responses.json(opened).send(call));
    }
}
