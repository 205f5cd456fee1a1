package io.gattway.radio.sim;

import io.gattway.devicefile.Behaviour;
import io.gattway.gatt.Att;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.Declaration;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.WriteMode;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.radio.Link;
import io.gattway.radio.LinkEvent;
import io.gattway.radio.LinkFailures;
import io.gattway.radio.sim.SimulatedDevice.Request;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** A link to a simulated device. A request takes half the latency to arrive, and its answer the other half. */
final class SimulatedLink implements Link {

    private final Loop loop;
    private final SimulatedAdapter adapter;
    private final SimulatedDevice device;
    private final Sinks.Empty<Void> closing = Sinks.unsafe().empty();
    /** By handle. */
    private final Map<Integer, Disposable> subscriptions = new HashMap<>();

    private final LinkLayer layer = new LinkLayer();
    private final Alarm discovery;
    private final Alarm ending;

    private Sinks.Many<LinkEvent> events = Sinks.unsafe().many().unicast().onBackpressureBuffer();
    private @Nullable AttributeTable table;
    private int firmware;
    private boolean wasOpen;
    private boolean busy;
    private boolean closed;

    SimulatedLink(Loop loop, SimulatedAdapter adapter, SimulatedDevice device) {
        this.loop = loop;
        this.adapter = adapter;
        this.device = device;
        this.discovery = new Alarm(loop);
        this.ending = new Alarm(loop);
    }

    void start() {
        discover();
        // Encryption fails at once with a device that has lost its keys.
        boolean staleBond = adapter.isBondedTo(device) && !device.hasKeyFor(adapter);
        Duration lifetime =
                staleBond ? device.file().latency().dividedBy(2) : device.file().dropLinkAfter();
        Stream.concat(Stream.ofNullable(lifetime), device.awakeFor().stream())
                .min(Comparator.naturalOrder())
                .ifPresent(end -> ending.set(end, () -> close(DisconnectReason.LINK_LOST)));
    }

    /** The same link for a new owner. */
    Link takenOver() {
        wasOpen = true;
        events = Sinks.unsafe().many().unicast().onBackpressureBuffer();
        endSubscriptions();
        discover();
        return this;
    }

    SimulatedDevice device() {
        return device;
    }

    LinkLayer layer() {
        return layer;
    }

    SimulatedAdapter adapter() {
        return adapter;
    }

    @Override
    public Flux<LinkEvent> events() {
        return events.asFlux();
    }

    @Override
    public int mtu() {
        return device.file().mtu();
    }

    @Override
    public Mono<Bytes> read(Attribute.Valued attribute, int offset) {
        return request(
                new Request(Request.Kind.READ, attribute, Bytes.EMPTY, null),
                () -> device.firmware().read(this, attribute, offset));
    }

    @Override
    public Mono<Void> write(Attribute.Valued attribute, Bytes value, WriteMode mode, int offset) {
        return request(
                        new Request(Request.Kind.WRITE, attribute, value, mode),
                        () -> mode == WriteMode.COMMAND && device.losesThisCommand()
                                ? Mono.empty()
                                : device.firmware().write(this, attribute, value, offset))
                // A command has no response, so its refusal goes unheard.
                .onErrorComplete(failure -> mode == WriteMode.COMMAND
                        && failure instanceof GattException refusal
                        && refusal.outcome().equals(Optional.of(Outcome.REJECTED)));
    }

    @Override
    public Mono<Void> subscribe(Characteristic characteristic) {
        if (!characteristic.canNotify()) {
            return Mono.error(LinkFailures.cannotNotify(characteristic));
        }
        int handle = characteristic.handle();
        Mono<Void> enable = Mono.fromRunnable(
                () -> subscriptions.put(handle, device.firmware().subscribe(this, characteristic)));
        return Mono.defer(() -> isSubscribed(handle)
                ? Mono.empty()
                : request(new Request(Request.Kind.SUBSCRIBE, characteristic, Bytes.EMPTY, null), () -> enable));
    }

    @Override
    public Mono<Void> unsubscribe(int handle) {
        return Mono.defer(() -> {
            Disposable subscription = subscriptions.remove(handle);
            if (subscription == null) {
                return Mono.empty();
            }
            subscription.dispose();
            Attribute attribute = device.file().table().at(handle).orElseThrow();
            return request(new Request(Request.Kind.UNSUBSCRIBE, attribute, Bytes.EMPTY, null), Mono::empty);
        });
    }

    @Override
    public Mono<Void> pair() {
        return untilClosed(SimulatedPairing.run(loop, adapter, device))
                .flatMap(agreed ->
                        agreed ? Mono.empty() : Mono.error(LinkFailures.pairingFailed("the two sides did not agree")));
    }

    @Override
    public void disconnect() {
        if (!closed) {
            ending.set(device.file().latency(), () -> close(DisconnectReason.LINK_LOST));
        }
    }

    @Override
    public void release() {
        endSubscriptions();
    }

    @Override
    public boolean wasOpen() {
        return wasOpen;
    }

    boolean isSubscribed(int handle) {
        return subscriptions.containsKey(handle);
    }

    /** A value longer than a packet goes out as several, as on a serial service. */
    void deliver(int handle, Bytes value) {
        int packet = Att.payloadLength(mtu());
        for (int from = 0; isSubscribed(handle) && from < Math.max(1, value.length()); from += packet) {
            events.tryEmitNext(
                    new LinkEvent.Notified(handle, value.slice(from, Math.min(from + packet, value.length()))));
        }
    }

    void servicesChanged() {
        firmware++;
        endSubscriptions();
        discoverAgain();
    }

    void discoverAgain() {
        if (table != null) {
            events.tryEmitNext(new LinkEvent.Unsettled());
        }
        discover();
    }

    void close(DisconnectReason reason) {
        closed = true;
        table = null;
        discovery.cancel();
        ending.cancel();
        endSubscriptions();
        layer.linkEnded();
        device.linkClosed(adapter);
        events.tryEmitNext(new LinkEvent.Closed(reason));
        events.tryEmitComplete();
        closing.tryEmitEmpty();
    }

    private void discover() {
        table = null;
        discovery.set(device.file().latency(), () -> {
            List<Declaration> found = device.discover();
            table = AttributeTable.of(device.address(), found);
            events.tryEmitNext(new LinkEvent.Discovered(found, false));
        });
    }

    private void endSubscriptions() {
        subscriptions.values().forEach(Disposable::dispose);
        subscriptions.clear();
    }

    private <T> Mono<T> request(Request request, Supplier<Mono<T>> effect) {
        return Mono.defer(() -> {
            int sentUnder = firmware;
            if (closed) {
                return Mono.error(LinkFailures.lost(Outcome.NOT_SENT));
            }
            if (table == null || !table.contains(request.attribute())) {
                return Mono.error(LinkFailures.tableChanged());
            }
            if (busy) {
                return Mono.error(new IllegalStateException(device.address() + " was sent two requests at once"));
            }
            busy = true;
            Behaviour behaviour = device.behaviourOf(request.attribute().handle());
            Duration oneWay = Objects.requireNonNullElse(
                            behaviour.latency(), device.file().latency())
                    .dividedBy(2);
            Mono<T> answered = loop.delay(oneWay)
                    .then(secure(behaviour))
                    .then(Mono.defer(() -> {
                        refuseWith(
                                sentUnder == firmware
                                        ? device.arrived(request).orElse(null)
                                        : Integer.valueOf(Att.OUT_OF_SYNC));

                        return effect.get();
                    }))
                    .materialize()
                    .delayUntil(answer -> loop.delay(oneWay))
                    .dematerialize();
            return untilClosed(answered).doOnTerminate(() -> busy = false);
        });
    }

    <T> Mono<T> untilClosed(Mono<T> work) {
        return Mono.firstWithSignal(closing.asMono().then(Mono.error(() -> LinkFailures.lost(Outcome.UNKNOWN))), work);
    }

    private Mono<Void> secure(Behaviour behaviour) {
        return behaviour.encrypted() && !adapter.isBondedTo(device)
                ? SimulatedPairing.run(loop, adapter, device)
                        .flatMap(agreed ->
                                agreed ? Mono.empty() : Mono.error(Att.refusal(Att.INSUFFICIENT_AUTHENTICATION)))
                : Mono.empty();
    }

    private static void refuseWith(@Nullable Integer attCode) {
        if (attCode != null) {
            throw Att.refusal(attCode);
        }
    }
}
