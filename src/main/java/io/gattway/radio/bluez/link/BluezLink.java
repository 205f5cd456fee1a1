package io.gattway.radio.bluez.link;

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
import io.gattway.loop.Loop;
import io.gattway.radio.Link;
import io.gattway.radio.LinkEvent;
import io.gattway.radio.LinkFailures;
import io.gattway.radio.LinkLoss;
import io.gattway.radio.Peer;
import io.gattway.radio.bluez.client.BluezClient;
import io.gattway.radio.bluez.client.BluezErrors;
import io.gattway.radio.bluez.dbus.BusCall;
import io.gattway.radio.bluez.dbus.BusError;
import io.gattway.radio.bluez.dbus.BusNames;
import io.gattway.radio.bluez.dbus.BusProperties;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.freedesktop.dbus.types.UInt16;
import org.freedesktop.dbus.types.Variant;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** One connection through BlueZ. */
public final class BluezLink implements Link {

    /** ATT gives up after 30 s, and a pairing that a request sets off may take 60 s. */
    private static final Duration OPERATION_TIMEOUT = ofSeconds(70);
    /** How long after an ATT error 0x0e the loss of the link may be reported. */
    private static final Duration LOSS_REPORT_DELAY = ofMillis(500);

    /** ATT's limit on an answer, less a margin. BlueZ then closes the channel. */
    private static final Duration ATT_TIMEOUT = ofSeconds(29);

    /** What a link needs to know of its device. */
    public interface Device {

        String path();

        Peer peer();

        boolean isPaired();

        boolean isResolved();
    }

    /** Whoever opened the link, and alone can pair on it or end it. */
    public interface Owner {

        Mono<Void> pair();

        void disconnect();

        void closeLink();

        void attChannelLost();
    }

    private final Loop loop;
    private final BluezClient bluez;
    private final EchoFilter echoes;
    private final BooleanSupplier hasReadOnlyClaims;
    private final Device peer;
    private final Owner connection;
    private final PairingTracker pairing;
    private final AttributeObjects objects;
    private final TableWatcher watcher;
    private final PairingBlock block;
    private final Sinks.Many<LinkEvent> events = Sinks.unsafe().many().unicast().onBackpressureBuffer();
    private final Sinks.One<LinkLoss> closing = Sinks.unsafe().one();
    private final Set<String> subscribed = new HashSet<>();

    private @Nullable AttributeTable table;
    private @Nullable String beingRead;
    private boolean wasOpen;
    private boolean discovered;
    private boolean busy;
    private boolean closed;

    BluezLink(
            Loop loop,
            BluezClient bluez,
            EchoFilter echoes,
            BooleanSupplier hasReadOnlyClaims,
            Device peer,
            AttributeObjects objects,
            Owner connection,
            PairingTracker pairing,
            boolean wasOpen) {
        this.loop = loop;
        this.bluez = bluez;
        this.echoes = echoes;
        this.hasReadOnlyClaims = hasReadOnlyClaims;
        this.peer = peer;
        this.objects = objects;
        this.connection = connection;
        this.pairing = pairing;
        this.watcher = new TableWatcher(loop, peer.path(), objects, bluez, this::settle);
        this.block = new PairingBlock(loop, pairing, this::blocked);
        this.wasOpen = wasOpen;
    }

    @Override
    public boolean wasOpen() {
        return wasOpen;
    }

    @Override
    public void reclaim() {
        wasOpen = false;
    }

    @Override
    public boolean hasOtherSubscribers() {
        return objects.isNotifyingBeyond(subscribed);
    }

    /** Whether a request or a pairing of ours is in flight. */
    public boolean isBusy() {
        return busy;
    }

    @Override
    public Flux<LinkEvent> events() {
        return events.asFlux();
    }

    @Override
    public int mtu() {
        return objects.mtu();
    }

    @Override
    public Mono<Bytes> read(Attribute.Valued attribute, int offset) {
        return on(attribute, "ReadValue", call -> {
            beingRead = call.path();
            Mono<Bytes> read =
                    send(call.with("a{sv}", options(offset))).map(reply -> BusProperties.bytesOf(reply.get(0)));
            return echoes.watching(call.path(), read);
        });
    }

    @Override
    public Mono<Void> write(Attribute.Valued attribute, Bytes value, WriteMode mode, int offset) {
        Map<String, Variant<?>> options = options(offset);
        // Without a type BlueZ chooses by the flags, and prefers a reliable write.
        options.put("type", new Variant<>(Text.of(mode)));
        return on(
                attribute,
                "WriteValue",
                call -> send(call.with("aya{sv}", value.toArray(), options))
                        .onErrorMap(BusError.ofKind("NotAuthorized"), refusal -> blameClaim(attribute, refusal))
                        .then());
    }

    @Override
    public Mono<Void> subscribe(Characteristic characteristic) {
        // Noted before the call, as some devices notify before they acknowledge.
        return on(
                characteristic,
                "StartNotify",
                call -> subscribed.add(call.path())
                        ? send(call)
                                .doOnError(failure -> stopNotify(call.path()))
                                // BlueZ's own refusal reads just like the device's ATT error 0x06.
                                .onErrorMap(
                                        BusError.ofKind("NotSupported"),
                                        refusal -> characteristic.canNotify()
                                                ? refusal
                                                : LinkFailures.cannotNotify(characteristic))
                                .then()
                        : Mono.empty());
    }

    @Override
    public Mono<Void> unsubscribe(int handle) {
        return Mono.defer(() -> objects.pathOf(handle)
                .filter(subscribed::remove)
                .map(path -> untilClosed(bluez.call(stopNotifyCall(path)))
                        .onErrorComplete()
                        .then())
                .orElse(Mono.empty()));
    }

    @Override
    public Mono<Void> pair() {
        return Mono.defer(() -> closed
                ? Mono.error(LinkFailures.lost(Outcome.NOT_SENT))
                : whileBusy(connection.pair())
                        .onErrorMap(
                                BusError.class, error -> LinkFailures.pairingFailed("BlueZ reports " + error.kind())));
    }

    @Override
    public void disconnect() {
        if (!closed) {
            table = null;
            connection.disconnect();
        }
    }

    @Override
    public void release() {
        if (!closed) {
            connection.closeLink();
        }
    }

    void valueChanged(String path, Bytes value) {
        boolean wanted = subscribed.contains(path);
        echoes.valueChanged(path, value, notification -> {
            if (wanted) {
                events.tryEmitNext(new LinkEvent.Notified(BusNames.handleOf(path), notification));
            }
        });
    }

    public PairingBlock pairingBlock() {
        return block;
    }

    private void blocked() {
        pairing.refused();
        connection.attChannelLost();
    }

    void objectAdded() {
        watcher.objectAdded();
        reviewTable();
    }

    void objectRemoved(String path) {
        subscribed.remove(path);
        pairing.tableChanged();
        watcher.objectRemoved();
        reviewTable();
    }

    /** Something about the table has changed, so it does not stand until it has been looked at again. */
    public void reviewTable() {
        if (table != null) {
            table = null;
            events.tryEmitNext(new LinkEvent.Unsettled());
        }
        if (peer.isResolved()) {
            watcher.review();
        } else {
            watcher.cancel();
        }
    }

    private void settle(LinkEvent.Discovered found) {
        discovered = true;
        pairing.discovered();
        table = AttributeTable.of(peer.peer().address(), found.declarations());
        events.tryEmitNext(found);
    }

    public void close(DisconnectReason reason, LinkLoss loss) {
        if (beingRead != null) {
            echoes.readEnded(beingRead);
        }
        if (!discovered || watcher.isChanging()) {
            objects.setCutShort(true);
        }
        watcher.cancel();
        block.linkClosed();
        closed = true;
        table = null;
        // BlueZ would keep them and enable them on the next link, whatever the table is by then.
        List.copyOf(subscribed).forEach(this::stopNotify);
        events.tryEmitNext(new LinkEvent.Closed(reason, loss));
        events.tryEmitComplete();
        closing.tryEmitValue(loss);
    }

    private <T> Mono<T> on(Attribute attribute, String member, Function<BusCall, Mono<T>> request) {
        return Mono.defer(() -> {
            Optional<String> path = objects.pathOf(attribute.handle());
            if (table == null || !table.contains(attribute) || path.isEmpty()) {
                return Mono.error(
                        closed || !peer.isResolved()
                                ? LinkFailures.lost(Outcome.NOT_SENT)
                                : LinkFailures.tableChanged());
            }
            int eventsBefore = pairing.events();
            long sentAt = loop.ticks();
            Mono<T> call = request.apply(method(attribute, path.get(), member))
                    .onErrorResume(BusError.class, error -> translate(error, sentAt));
            return whileBusy(untilClosed(pairing.covering(member, attribute.handle(), call)))
                    .onErrorMap(
                            failure -> pairing.events() != eventsBefore && pairing.hasJustRefused(),
                            failure -> Att.pairingRequired().with(Outcome.REJECTED));
        });
    }

    private Mono<List<Object>> send(BusCall call) {
        return block.watching(bluez.call(call), peer.isPaired());
    }

    private <T> Mono<T> translate(BusError error, long sentAt) {
        boolean mayBeLoss = BluezErrors.mayBeLinkLoss(error);
        boolean unanswered = mayBeLoss && loop.since(sentAt).compareTo(ATT_TIMEOUT) > 0;
        if (unanswered || BluezErrors.isChannelClosed(error)) {
            // The calls that wait must go to the next link, and not be spent on this one.
            table = null;
            loop.execute(() -> {
                if (!closed) {
                    connection.attChannelLost();
                }
            });
            return Mono.error(unanswered ? LinkFailures.unanswered() : LinkFailures.lost(Outcome.NOT_SENT));
        }
        Mono<T> failure = Mono.error(() ->
                mayBeLoss && !peer.isResolved() ? LinkFailures.lost(Outcome.UNKNOWN) : BluezErrors.ofOperation(error));
        boolean awaitNews = mayBeLoss || error.name().equals(BusError.NO_REPLY);
        return awaitNews ? loop.delay(LOSS_REPORT_DELAY).then(failure) : failure;
    }

    /** BlueZ's own refusal reads just like the device's ATT error 0x08. */
    private Throwable blameClaim(Attribute attribute, Throwable refusal) {
        return objects.serviceAround(attribute.handle())
                .filter(service -> hasReadOnlyClaims.getAsBoolean() && ClaimedServices.include(service))
                .<Throwable>map(ClaimedServices::refusal)
                .orElse(refusal);
    }

    private <T> Mono<T> whileBusy(Mono<T> work) {
        busy = true;
        return work.doOnTerminate(() -> busy = false);
    }

    private <T> Mono<T> untilClosed(Mono<T> request) {
        return Mono.firstWithSignal(
                request, closing.asMono().flatMap(loss -> Mono.error(LinkFailures.lost(Outcome.UNKNOWN, loss))));
    }

    private void stopNotify(String path) {
        if (subscribed.remove(path)) {
            bluez.tell(stopNotifyCall(path));
        }
    }

    private static BusCall stopNotifyCall(String path) {
        return BusCall.of(path, BusNames.CHARACTERISTIC, "StopNotify");
    }

    private static BusCall method(Attribute attribute, String path, String member) {
        return BusCall.of(path, attribute instanceof Descriptor ? BusNames.DESCRIPTOR : BusNames.CHARACTERISTIC, member)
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
