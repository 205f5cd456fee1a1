package io.gattway.radio.bluez;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.gatt.Att;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.Descriptor;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Text;
import io.gattway.gatt.WriteMode;
import io.gattway.radio.Link;
import io.gattway.radio.LinkEvent;
import io.gattway.radio.LinkFailures;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.freedesktop.dbus.types.UInt16;
import org.freedesktop.dbus.types.Variant;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** One connection through BlueZ. */
final class BluezLink implements Link {

    /** ATT gives up after 30 s, and a pairing that a request sets off may take 60 s. */
    private static final Duration OPERATION_TIMEOUT = ofSeconds(70);
    /** How long after an ATT error 0x0e the loss of the link may be reported. */
    private static final Duration LOSS_REPORT_DELAY = ofMillis(500);

    private final Daemon daemon;
    private final BluezPeer peer;
    private final Sinks.Many<LinkEvent> events = Sinks.unsafe().many().unicast().onBackpressureBuffer();
    private final Sinks.Empty<Void> closing = Sinks.unsafe().empty();
    private final Set<String> subscribed = new HashSet<>();

    private @Nullable AttributeTable table;
    private @Nullable String beingRead;

    private boolean closed;

    BluezLink(Daemon daemon, BluezPeer peer) {
        this.daemon = daemon;
        this.peer = peer;
    }

    @Override
    public Flux<LinkEvent> events() {
        return events.asFlux();
    }

    @Override
    public int mtu() {
        return peer.mtu();
    }

    @Override
    public Mono<Bytes> read(Attribute.Valued attribute, int offset) {
        return on(attribute, path -> {
            beingRead = path;
            Mono<Bytes> read = daemon.call(method(attribute, path, "ReadValue").with("a{sv}", options(offset)))
                    .map(reply -> BusProperties.bytesOf(reply.get(0)));
            return daemon.echoes().watching(path, read);
        });
    }

    @Override
    public Mono<Void> write(Attribute.Valued attribute, Bytes value, WriteMode mode, int offset) {
        Map<String, Variant<?>> options = options(offset);
        // Without a type BlueZ chooses by the flags, and prefers a reliable write.
        options.put("type", new Variant<>(Text.of(mode)));
        return on(
                attribute,
                path -> daemon.call(method(attribute, path, "WriteValue").with("aya{sv}", value.toArray(), options))
                        .then());
    }

    @Override
    public Mono<Void> subscribe(Characteristic characteristic) {
        // Noted before the call, as some devices notify before they acknowledge.
        return on(
                characteristic,
                path -> subscribed.add(path)
                        ? daemon.call(method(characteristic, path, "StartNotify"))
                                .doOnError(failure -> stopNotify(path))
                                .then()
                        : Mono.empty());
    }

    @Override
    public Mono<Void> unsubscribe(int handle) {
        return Mono.defer(() -> peer.pathOf(handle)
                .filter(subscribed::remove)
                .map(path -> untilClosed(daemon.call(stopNotifyCall(path)))
                        .onErrorComplete()
                        .then())
                .orElse(Mono.empty()));
    }

    @Override
    public Mono<Void> pair() {
        return Mono.defer(() -> closed
                ? Mono.error(LinkFailures.lost(Outcome.NOT_SENT))
                : peer.pair()
                        .onErrorMap(
                                BusError.class, error -> LinkFailures.pairingFailed("BlueZ reports " + error.kind())));
    }

    @Override
    public void disconnect() {
        if (!closed) {
            table = null;
            peer.disconnect();
        }
    }

    void valueChanged(String path, Bytes value) {
        boolean wanted = subscribed.contains(path);
        daemon.echoes().valueChanged(path, value, notification -> {
            if (wanted) {
                events.tryEmitNext(new LinkEvent.Notified(Names.handleOf(path), notification));
            }
        });
    }

    void objectRemoved(String path) {
        subscribed.remove(path);
    }

    void settle(LinkEvent.Discovered discovered) {
        table = AttributeTable.of(peer.peer().address(), discovered.declarations());
        events.tryEmitNext(discovered);
    }

    void unsettle() {
        if (table != null) {
            table = null;
            events.tryEmitNext(new LinkEvent.Unsettled());
        }
    }

    void close(DisconnectReason reason) {
        if (beingRead != null) {
            daemon.echoes().readEnded(beingRead);
        }
        closed = true;
        table = null;
        // BlueZ would keep them and enable them on the next link, whatever the table is by then.
        List.copyOf(subscribed).forEach(this::stopNotify);
        events.tryEmitNext(new LinkEvent.Closed(reason));
        events.tryEmitComplete();
        closing.tryEmitEmpty();
    }

    private <T> Mono<T> on(Attribute attribute, Function<String, Mono<T>> request) {
        return Mono.defer(() -> {
            Optional<String> path = peer.pathOf(attribute.handle());
            if (table == null || !table.contains(attribute) || path.isEmpty()) {
                return Mono.error(
                        closed || !peer.isResolved()
                                ? LinkFailures.lost(Outcome.NOT_SENT)
                                : LinkFailures.tableChanged());
            }
            boolean refusedBefore = peer.prompting().hasJustRefused();
            return untilClosed(request.apply(path.get()).onErrorResume(BusError.class, this::translate))
                    .onErrorMap(
                            failure -> !refusedBefore && peer.prompting().hasJustRefused(),
                            failure -> Att.pairingRequired().with(Outcome.REJECTED));
        });
    }

    private <T> Mono<T> translate(BusError error) {
        Mono<T> failure = Mono.error(() -> BluezErrors.mayBeLinkLoss(error) && !peer.isResolved()
                ? LinkFailures.lost(Outcome.UNKNOWN)
                : BluezErrors.ofOperation(error));
        boolean awaitNews = BluezErrors.mayBeLinkLoss(error) || error.name().equals(BusError.NO_REPLY);
        return awaitNews ? daemon.loop().delay(LOSS_REPORT_DELAY).then(failure) : failure;
    }

    private <T> Mono<T> untilClosed(Mono<T> request) {
        return Mono.firstWithSignal(
                request, closing.asMono().then(Mono.error(() -> LinkFailures.lost(Outcome.UNKNOWN))));
    }

    private void stopNotify(String path) {
        if (subscribed.remove(path)) {
            daemon.tell(stopNotifyCall(path));
        }
    }

    private static BusCall stopNotifyCall(String path) {
        return BusCall.of(path, Names.CHARACTERISTIC, "StopNotify");
    }

    private static BusCall method(Attribute attribute, String path, String member) {
        return BusCall.of(path, attribute instanceof Descriptor ? Names.DESCRIPTOR : Names.CHARACTERISTIC, member)
                .within(OPERATION_TIMEOUT);
    }

    private static Map<String, Variant<?>> options(int offset) {
        Map<String, Variant<?>> options = new HashMap<>();
        if (offset > 0) {
            options.put("offset", new Variant<>(new UInt16(offset)));
        }
        return options;
    }
}
