package io.gattway.radio.sim;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.Outcome;
import io.gattway.loop.Loop;
import io.gattway.radio.L2capChannel;
import io.gattway.radio.LinkFailures;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** One end of a channel in memory. A packet has credit while the other end has room for it. */
final class SimulatedChannel implements L2capChannel {

    private static final int CREDITS = 8;

    private final Loop loop;
    private final DeviceAddress peer;
    private final int sendMtu;
    private final Queue<Bytes> inbox = new ArrayDeque<>();
    private SimulatedChannel other = this;
    private Sinks.Empty<Void> arrival = Sinks.unsafe().empty();
    private Sinks.Empty<Void> credit = Sinks.unsafe().empty();
    private boolean isClosed;
    private boolean isLost;

    SimulatedChannel(Loop loop, DeviceAddress peer, int sendMtu) {
        this.loop = loop;
        this.peer = peer;
        this.sendMtu = sendMtu;
    }

    void join(SimulatedChannel far) {
        other = far;
        far.other = this;
    }

    /** Sends back what it gets, in pieces if it must, until the channel ends. */
    void echo() {
        receive()
                .flatMap(packet -> Flux.fromIterable(packet.isEmpty() ? List.of(packet) : packet.split(sendMtu))
                        .concatMap(this::send)
                        .then(Mono.just(true)))
                .defaultIfEmpty(false)
                .repeat()
                .takeWhile(Boolean::booleanValue)
                .onErrorComplete()
                .subscribe();
    }

    boolean isClosed() {
        return isClosed;
    }

    @Override
    public DeviceAddress peer() {
        return peer;
    }

    @Override
    public int sendMtu() {
        return sendMtu;
    }

    @Override
    public Mono<Bytes> receive() {
        return Mono.defer(() -> {
            if (!inbox.isEmpty()) {
                loop.execute(other.credit::tryEmitEmpty);
                return Mono.just(inbox.remove());
            }
            if (isLost) {
                return Mono.error(LinkFailures.lost(Outcome.UNKNOWN));
            }
            arrival = Sinks.unsafe().empty();
            return isClosed ? Mono.empty() : arrival.asMono().then(receive());
        });
    }

    @Override
    public Mono<Void> send(Bytes packet) {
        return Mono.defer(() -> {
            if (isClosed) {
                return Mono.error(L2capChannel.closed());
            }
            if (other.inbox.size() >= CREDITS) {
                credit = Sinks.unsafe().empty();
                return credit.asMono().then(send(packet));
            }
            other.inbox.add(packet);
            loop.execute(other.arrival::tryEmitEmpty);
            return Mono.empty();
        });
    }

    @Override
    public void close() {
        end(false);
    }

    void linkEnded() {
        end(true);
    }

    private void end(boolean withLink) {
        if (!isClosed) {
            isClosed = true;
            isLost = withLink;
            loop.execute(arrival::tryEmitEmpty);
            loop.execute(credit::tryEmitEmpty);
            other.end(withLink);
        }
    }
}
