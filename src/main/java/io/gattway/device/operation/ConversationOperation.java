package io.gattway.device.operation;

import io.gattway.device.Conversation;
import io.gattway.device.OperationKind;
import io.gattway.device.Result;
import io.gattway.device.control.Boost;
import io.gattway.device.queue.Operation;
import io.gattway.device.queue.Turn;
import io.gattway.device.subscription.DeviceSubscriptions;
import io.gattway.device.value.Interceptors;
import io.gattway.device.value.ValueCache;
import io.gattway.gatt.Att;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.GattException;
import io.gattway.gatt.WriteMode;
import io.gattway.radio.Link;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Signal;
import reactor.core.publisher.Sinks;

/** Runs a protocol of many requests in one turn. Its requests pass the plug-ins, and make no events. */
public final class ConversationOperation<T> implements Operation {

    private final Function<Conversation, Mono<T>> work;
    private final boolean isReserved;
    private final DeviceSubscriptions subscriptions;
    private final Interceptors interceptors;
    private final ValueCache values;
    private final Boost boost;
    private @Nullable T result;

    ConversationOperation(
            Function<Conversation, Mono<T>> work,
            boolean isReserved,
            DeviceSubscriptions subscriptions,
            Interceptors interceptors,
            ValueCache values,
            Boost boost) {
        this.boost = boost;
        this.work = work;
        this.isReserved = isReserved;
        this.subscriptions = subscriptions;
        this.interceptors = interceptors;
        this.values = values;
    }

    @Override
    public OperationKind kind() {
        return OperationKind.CONVERSATION;
    }

    @Override
    public boolean passesReservation() {
        return isReserved;
    }

    @Override
    public boolean takesUpCapacity() {
        return !isReserved;
    }

    /** New firmware may be the only cure for a setup that fails. */
    @Override
    public boolean needsSetup() {
        return false;
    }

    /** What the work has given, once the operation has ended. */
    public Mono<T> result() {
        return Mono.fromSupplier(() -> result);
    }

    @Override
    public Mono<Result> prepare(Turn turn) {
        var conversation = new OnLink(turn);
        subscriptions.monitor(conversation);
        return Mono.firstWithSignal(
                        conversation.interruption.asMono(),
                        turn.whenCallerLeaves(),
                        turn.overdueBy(Duration.ZERO),
                        Mono.defer(() -> isReserved ? boost.during(work.apply(conversation)) : work.apply(conversation))
                                .doOnNext(value -> result = value)
                                .then())
                .materialize()
                .delayUntil(end -> conversation.close())
                .dematerialize();
    }

    private final class OnLink implements Conversation, DeviceSubscriptions.Monitor {

        private final Turn turn;
        private final Sinks.Empty<Void> interruption = Sinks.unsafe().empty();
        private final Map<Integer, Consumer<Bytes>> listeners = new HashMap<>();
        private Mono<Void> lastRequest = Mono.empty();
        private boolean isOver;

        OnLink(Turn turn) {
            this.turn = turn;
        }

        @Override
        public AttributeTable table() {
            return turn.table();
        }

        @Override
        public int payloadLength() {
            return Math.min(Att.payloadLength(turn.mtu()), WritePlanner.MAX_AUTO_CHUNK);
        }

        @Override
        public Mono<Bytes> read(Characteristic characteristic) {
            return inOrder(() -> {
                interceptors.checkRead(characteristic);
                return send(link -> link.read(characteristic, 0));
            });
        }

        @Override
        public Mono<Void> request(Characteristic characteristic, Bytes value) {
            return inOrder(() -> {
                beforeWrite(characteristic, value);
                return send(link -> link.write(characteristic, value, WriteMode.REQUEST, 0));
            });
        }

        @Override
        public Mono<Void> command(Characteristic characteristic, Bytes value, int packetLength) {
            return inOrder(() -> {
                beforeWrite(characteristic, value);
                return Flux.fromIterable(value.split(packetLength))
                        .concatMap(packet -> send(link -> link.write(characteristic, packet, WriteMode.COMMAND, 0)))
                        .then();
            });
        }

        @Override
        public Mono<Void> listen(Characteristic characteristic, Consumer<Bytes> listener) {
            return inOrder(() -> {
                interceptors.checkSubscription(characteristic);
                listeners.put(characteristic.handle(), listener);
                return send(link -> link.subscribe(characteristic));
            });
        }

        @Override
        public void notified(int handle, Bytes value) {
            listeners.getOrDefault(handle, ignored -> {}).accept(value);
        }

        @Override
        public void interrupted(GattException cause) {
            interruption.tryEmitError(cause);
        }

        /** The link takes one request at a time, so the turn lasts until the one in flight has ended. */
        Mono<Void> close() {
            isOver = true;
            subscriptions.monitor(null);
            return lastRequest.then(Mono.fromRunnable(() -> listeners.keySet().forEach(subscriptions::release)));
        }

        private void beforeWrite(Characteristic characteristic, Bytes value) {
            interceptors.checkWrite(characteristic, value);
            values.written(characteristic);
        }

        private <R> Mono<R> send(Function<Link, Mono<R>> request) {
            return Mono.defer(() -> isOver ? Mono.error(Turn.stopped()) : turn.send(request));
        }

        /** A request runs to its end though whoever made it has left. Its failure is then nobody's business. */
        private <R> Mono<R> inOrder(Supplier<Mono<R>> request) {
            return Mono.<Signal<R>>create(caller -> {
                        Mono<Void> before = lastRequest;
                        Sinks.Empty<Void> ended = Sinks.unsafe().empty();
                        lastRequest = ended.asMono();
                        before.then(Mono.defer(request)).materialize().subscribe(end -> {
                            ended.tryEmitEmpty();
                            caller.success(end);
                        });
                    })
                    .dematerialize();
        }
    }
}
