package io.gattway.fleet.pipes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import io.gattway.memory.Pool;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.reactivestreams.Subscription;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Mono;

/** The end of a pipe that serves requests. Use it on the loop. */
final class Responder implements Pipe.End {

    private static final Logger log = LoggerFactory.getLogger(Responder.class);

    private final Loop loop;
    private final Pipe pipe;
    private final Pool memory;
    private final Map<String, Peers.Service> services;
    private final Map<Long, Exchange> exchanges = new HashMap<>();

    Responder(Loop loop, Pipe pipe, Pool memory, Map<String, Peers.Service> services) {
        this.loop = loop;
        this.pipe = pipe;
        this.memory = memory;
        this.services = services;
    }

    @Override
    public void received(Part part) {
        Exchange exchange = exchanges.get(part.exchange());
        if (part.kind() == Part.Kind.REQUEST) {
            serve(part);
        } else if (exchange != null && part.kind() == Part.Kind.GRANT) {
            exchange.grant(part.number());
        } else if (exchange != null) {
            exchange.end();
        }
    }

    @Override
    public void broken() {
        List.copyOf(exchanges.values()).forEach(Exchange::end);
    }

    private void serve(Part part) {
        Wire.Split request = Wire.split(part.body());
        Peers.Service service = services.get(new String(request.head(), UTF_8));
        if (service == null) {
            pipe.send(Part.of(Part.Kind.FAILURE, part.exchange()));
            return;
        }
        var exchange = new Exchange(part.exchange(), memory.newClaim());
        exchanges.put(exchange.id, exchange);
        exchange.answering.update(
                Mono.defer(() -> service.serve(new Request(request.rest(), part.number(), exchange.claim)))
                        .single()
                        .subscribe(reply -> loop.execute(() -> exchange.answer(reply)), exchange::hookOnError));
    }

    /** It asks for one item at a time, while the requester has room. */
    private final class Exchange extends BaseSubscriber<byte[]> {

        private final long id;
        private final Claim claim;
        private final Disposable.Swap answering = Disposables.swap();
        private long room;
        private boolean hasAsked;

        Exchange(long id, Claim claim) {
            this.id = id;
            this.claim = claim;
        }

        void answer(Reply reply) {
            if (reply.items() == null) {
                finish(new Part(Part.Kind.ANSWER, id, 0, reply.head()));
                return;
            }
            if (!isDisposed()) {
                pipe.send(new Part(Part.Kind.OPENING, id, 0, reply.head()));
            }
            // If the requester has left, this cancels the items.
            reply.items().subscribe(this);
        }

        void grant(long bytes) {
            room += bytes;
            if (room > 0 && !hasAsked) {
                hasAsked = true;
                request(1);
            }
        }

        @Override
        protected void hookOnSubscribe(Subscription subscription) {
            // The first grant asks.
        }

        @Override
        protected void hookOnNext(byte[] item) {
            loop.execute(() -> {
                pipe.send(new Part(Part.Kind.ITEM, id, 0, item));
                hasAsked = false;
                grant(-item.length);
            });
        }

        @Override
        protected void hookOnComplete() {
            loop.execute(() -> finish(Part.of(Part.Kind.END, id)));
        }

        @Override
        protected void hookOnError(Throwable failure) {
            if (!(failure instanceof GattException)) {
                log.error("A request of another gateway has failed", failure);
            }
            loop.execute(() -> finish(Part.of(Part.Kind.FAILURE, id)));
        }

        private void finish(Part last) {
            if (exchanges.containsKey(id)) {
                pipe.send(last);
                end();
            }
        }

        void end() {
            exchanges.remove(id);
            answering.dispose();
            dispose();
            claim.release();
        }
    }
}
