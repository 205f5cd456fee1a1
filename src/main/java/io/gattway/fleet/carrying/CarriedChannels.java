package io.gattway.fleet.carrying;

import io.gattway.device.Channel;
import io.gattway.fleet.pipes.ContactLost;
import io.gattway.fleet.pipes.Peers;
import io.gattway.fleet.pipes.Reply;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/**
 * Carries an L2CAP channel between the gateway that has its client and the one that has its link. The device's packets
 * are the items of the call's reply, and each of the client's is a request of its own. Use it on the loop.
 */
public final class CarriedChannels {

    private static final String SERVICE = "channels";
    private static final byte PACKET = 0;
    private static final byte PROBLEM = 1;

    /** How the other gateway names the channel. */
    record Offer(long id, Channel.Opened opened) {}

    private final Loop loop;
    private final Peers peers;
    private final Map<Long, Channel> offered = new HashMap<>();

    public CarriedChannels(Loop loop, Peers peers) {
        this.loop = loop;
        this.peers = peers;
    }

    public void serve() {
        peers.serve(SERVICE, request -> {
            Channel channel = offered.get(ByteBuffer.wrap(request.body()).getLong());
            Bytes packet = Bytes.of(request.body()).from(Long.BYTES);
            return (channel == null
                            ? Mono.<Void>error(ErrorCode.LINK_LOST.because("The channel has ended."))
                            : channel.send(packet))
                    .then(Mono.fromSupplier(() -> Answers.of(null)))
                    .onErrorResume(GattException.class, failure -> Mono.just(Answers.ofFailure(failure)));
        });
    }

    /** The channel is closed when its items end, or are cancelled.  */
    Mono<Reply> offer(Channel channel) {
        return channel.opened().publishOn(loop.scheduler()).map(opened -> {
            long id = loop.random().nextLong();
            offered.put(id, channel);
            Flux<byte[]> items = channel.packets()
                    .map(packet -> item(PACKET, packet.toArray()))
                    .onErrorResume(
                            GattException.class,
                            failure -> Mono.just(
                                    item(PROBLEM, Answers.ofFailure(failure).head())))
                    .doFinally(signal -> loop.execute(() -> {
                        offered.remove(id);
                        channel.close();
                    }));
            return Answers.ofChannel(new Offer(id, opened), items);
        });
    }

    /** The claim is kept until the channel is closed. */
    Channel take(String gateway, Offer offer, Flux<byte[]> items, Claim memory) {
        memory.force(CallSender.WINDOW + 2L * (offer.opened.receiveMtu() + offer.opened.sendMtu()));
        return new Carried(gateway, offer, items, Disposables.composite(memory.keep()::run));
    }

    private static byte[] item(byte kind, byte[] data) {
        return ByteBuffer.allocate(1 + data.length).put(kind).put(data).array();
    }

    private final class Carried implements Channel {

        private final String gateway;
        private final Offer offer;
        private final Sinks.Empty<Void> closed = Sinks.empty();
        private final Flux<byte[]> items;
        private final Disposable memory;
        private final Disposable unclaimed;

        /** The items stay subscribed to until it is closed, since their end closes the channel over there. */
        Carried(String gateway, Offer offer, Flux<byte[]> items, Disposable memory) {
            this.memory = memory;
            this.unclaimed = loop.after(Channel.CLAIM_TIMEOUT, this::close);
            this.gateway = gateway;
            this.offer = offer;
            this.items = items.takeUntilOther(closed.asMono()).publish(1).autoConnect();
        }

        @Override
        public Mono<Opened> opened() {
            return loop.enter(() -> {
                unclaimed.dispose();
                return Mono.just(offer.opened);
            });
        }

        @Override
        public Flux<Bytes> packets() {
            return items.concatMap(this::packetIn, 0).onErrorMap(ContactLost.class, this::lost);
        }

        private Mono<Bytes> packetIn(byte[] item) {
            Bytes data = Bytes.of(item).from(1);
            return item[0] == PACKET
                    ? Mono.just(data)
                    : outcomeOf(Reply.of(data.toArray())).then(Mono.empty());
        }

        @Override
        public Mono<Void> send(Bytes packet) {
            byte[] body = ByteBuffer.allocate(Long.BYTES + packet.length())
                    .putLong(offer.id)
                    .put(packet.toArray())
                    .array();
            return loop.enter(() ->
                            peers.request(gateway, new Peers.Outgoing(SERVICE, body, loop.ticks(), Claim.UNCOUNTED, 0)))
                    .flatMap(this::outcomeOf)
                    .onErrorMap(ContactLost.class, this::lost);
        }

        @Override
        public void close() {
            memory.dispose();
            closed.tryEmitEmpty();
            items.onErrorComplete().subscribe();
        }

        private Mono<Void> outcomeOf(Reply reply) {
            return Answers.read(
                            gateway,
                            reply,
                            () -> ErrorCode.INTERNAL_ERROR.because("The channel's answer cannot be read."))
                    .then();
        }

        private GattException lost(ContactLost cause) {
            return ErrorCode.LINK_LOST.because(String.valueOf(cause.getMessage()));
        }
    }
}
