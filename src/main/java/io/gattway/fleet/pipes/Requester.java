package io.gattway.fleet.pipes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;

import io.gattway.fleet.messaging.Wire;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.publisher.Sinks;

/** The end of a pipe that makes requests. Use it on the loop. */
final class Requester implements Pipe.End {

    private static final Duration IDLE = ofMinutes(1);
    private static final Duration CLAIM_TIMEOUT = ofSeconds(10);

    /** What an item takes beside its bytes. */
    private static final int ITEM_BYTES = 50;

    private final Loop loop;
    private final String gateway;
    private final Pipe pipe;
    private final Alarm idle;
    private final Map<Long, Exchange> exchanges = new LinkedHashMap<>();
    private long lastId;

    Requester(Loop loop, String gateway, Pipe pipe) {
        this.loop = loop;
        this.gateway = gateway;
        this.pipe = pipe;
        this.idle = new Alarm(loop);
        closeWhenIdle(0);
    }

    Pipe pipe() {
        return pipe;
    }

    Mono<Reply> request(Peers.Outgoing request) {
        return Mono.create(caller -> {
            var exchange = new Exchange(++lastId, request, caller);
            exchanges.put(exchange.id, exchange);
            caller.onCancel(() -> loop.execute(exchange::cancel));
            if (pipe.isOpen()) {
                exchange.send();
            }
        });
    }

    @Override
    public void opened() {
        List.copyOf(exchanges.values()).forEach(Exchange::send);
    }

    @Override
    public void received(Part part) {
        Optional.ofNullable(exchanges.get(part.exchange())).ifPresent(exchange -> exchange.received(part));
    }

    @Override
    public void broken() {
        idle.cancel();
        List.copyOf(exchanges.values()).forEach(Exchange::fail);
    }

    private void closeWhenIdle(long requestsBefore) {
        idle.set(IDLE, () -> {
            if (exchanges.isEmpty() && lastId == requestsBefore) {
                pipe.close();
            } else {
                closeWhenIdle(lastId);
            }
        });
    }

    private final class Exchange {

        private final long id;
        private final MonoSink<Reply> caller;
        private final Claim memory;
        private final int window;
        private Peers.@Nullable Outgoing unsent;
        private Sinks.@Nullable Many<byte[]> items;
        private long waiting;
        private long taken;

        Exchange(long id, Peers.Outgoing request, MonoSink<Reply> caller) {
            this.id = id;
            this.caller = caller;
            this.memory = request.memory();
            this.window = request.window();
            this.unsent = request;
        }

        void send() {
            Peers.Outgoing request = requireNonNull(unsent);
            unsent = null;
            byte[] body = Wire.join(request.service().getBytes(UTF_8), request.body());
            pipe.send(new Part(Part.Kind.REQUEST, id, pipe.translate(request.deadline()), body));
        }

        void received(Part part) {
            switch (part.kind()) {
                case ANSWER -> {
                    exchanges.remove(id);
                    memory.force(2L * part.body().length);
                    caller.success(Reply.of(part.body()));
                }
                case OPENING -> caller.success(new Reply(part.body(), openItems()));
                case ITEM -> {
                    countWaiting(part.body().length + ITEM_BYTES);
                    requireNonNull(items).tryEmitNext(part.body());
                }
                case END -> {
                    exchanges.remove(id);
                    requireNonNull(items).tryEmitComplete();
                }
                default -> fail();
            }
        }

        /** The other gateway sends only as much as has been taken here, so a slow reader's events wait over there. */
        private Flux<byte[]> openItems() {
            items = Sinks.unsafe().many().unicast().onBackpressureBuffer(new ConcurrentLinkedQueue<>());
            Disposable unclaimed = loop.after(CLAIM_TIMEOUT, () -> {
                cancel();
                fail();
            });
            grant(window);
            return items.asFlux()
                    .doOnSubscribe(subscription -> loop.execute(unclaimed::dispose))
                    .doOnNext(item -> loop.execute(() -> taken(item.length)))
                    .doOnCancel(() -> loop.execute(this::cancel));
        }

        private void taken(int bytes) {
            countWaiting(-bytes - ITEM_BYTES);
            taken += bytes;
            if (taken >= window / 2) {
                grant(taken);
                taken = 0;
            }
        }

        /** An item is sent while any room is left, so a large one passes the window. */
        private void countWaiting(int bytes) {
            memory.force(Math.max(window, waiting + bytes) - Math.max(window, waiting));
            waiting += bytes;
        }

        private void grant(long bytes) {
            pipe.send(new Part(Part.Kind.GRANT, id, bytes, new byte[0]));
        }

        void cancel() {
            if (exchanges.remove(id) != null && unsent == null) {
                pipe.send(Part.of(Part.Kind.CANCEL, id));
            }
        }

        void fail() {
            exchanges.remove(id);
            var lost = new ContactLost(gateway, unsent == null);
            if (items == null) {
                caller.error(lost);
            } else {
                items.tryEmitError(lost);
            }
        }
    }
}
