package io.gattway.radio.sim;

import io.gattway.devicefile.Behaviour;
import io.gattway.devicefile.DeviceFile;
import io.gattway.gatt.Att;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.Declaration;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.Property;
import io.gattway.radio.Broadcast;
import io.gattway.radio.GattServer;
import io.gattway.radio.Offer;
import io.gattway.radio.Stage;
import io.gattway.radio.Verdict;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** A hosted peripheral as a simulated device. It has an address of its own, so that its own adapter can reach it. */
final class SimulatedStage implements Stage, Firmware {

    /** Marks an address as a static random one. */
    private static final long STATIC_RANDOM = 0xC0_00_00_00_00_00L;

    private static final Set<Property> WRITES =
            Set.of(Property.WRITE, Property.WRITE_WITHOUT_RESPONSE, Property.RELIABLE_WRITE);

    private final SimulatedRadio radio;
    private final SimulatedAdapter adapter;
    private final Offer offer;
    private final GattServer server;
    private final DeviceAddress address;
    private @Nullable SimulatedDevice device;
    private boolean closed;

    SimulatedStage(SimulatedRadio radio, SimulatedAdapter adapter, Offer offer, GattServer server) {
        this.radio = radio;
        this.adapter = adapter;
        this.offer = offer;
        this.server = server;
        this.address = new DeviceAddress(STATIC_RANDOM
                | HexFormat.fromHexDigitsToLong(
                        Bytes.ofText(offer.name()).sha256().slice(0, 6).toString()));
    }

    @Override
    public Optional<DeviceAddress> address() {
        return Optional.of(address);
    }

    @Override
    public Mono<Void> advertise(Broadcast broadcast) {
        return Mono.fromRunnable(() -> {
            if (closed) {
                throw SimulatedAdapter.unavailable(adapter.name());
            }
            List<Declaration> declarations = offer.table().declarations();
            Map<Integer, Behaviour> behaviours = declarations.stream()
                    .map(Declaration::handle)
                    .collect(Collectors.toMap(
                            handle -> handle,
                            handle -> Behaviour.plain(
                                    Bytes.EMPTY, offer.encrypted().contains(handle))));
            var file = DeviceFile.of(
                    "the peripheral " + offer.name(),
                    address,
                    broadcast.data(),
                    broadcast.connectable(),
                    declarations,
                    behaviours);
            if (device == null) {
                device = radio.add(file);
                device.install(this);
            } else {
                device.advertiseAs(file);
            }
        });
    }

    @Override
    public void send(Characteristic characteristic, Bytes value) {
        if (device != null) {
            int room = Att.payloadLength(device.file().mtu());
            if (device.send(characteristic.handle(), value.slice(0, Math.min(room, value.length())))
                    && !characteristic.has(Property.NOTIFY)) {
                server.confirmed(characteristic);
            }
        }
    }

    @Override
    public Mono<Void> close() {
        return Mono.fromRunnable(this::leave);
    }

    SimulatedAdapter adapter() {
        return adapter;
    }

    void withdraw() {
        leave();
        server.withdrawn("The adapter %s is off or gone.".formatted(adapter.name()));
    }

    private void leave() {
        closed = true;
        adapter.unhost(this);
        if (device != null) {
            radio.remove(device);
            device = null;
        }
    }

    @Override
    public Mono<Bytes> read(SimulatedLink link, Attribute.Valued attribute, int offset) {
        if (isRefused(attribute, Set.of(Property.READ))) {
            return Mono.error(Att.refusal(Att.READ_NOT_PERMITTED));
        }
        return server.read(centralOf(link), own(attribute), offset).map(SimulatedStage::valueOf);
    }

    @Override
    public Mono<Void> write(SimulatedLink link, Attribute.Valued attribute, Bytes value, int offset) {
        if (isRefused(attribute, WRITES)) {
            return Mono.error(Att.refusal(Att.WRITE_NOT_PERMITTED));
        }
        Mono<Verdict> verdict = server.write(centralOf(link), own(attribute), value, offset);
        // BlueZ does not wait for the answer then, even to a request.
        if (attribute instanceof Characteristic characteristic && characteristic.has(Property.WRITE_WITHOUT_RESPONSE)) {
            verdict.subscribe();
            return Mono.empty();
        }
        return verdict.map(SimulatedStage::valueOf).then();
    }

    @Override
    public Disposable subscribe(SimulatedLink link, Characteristic characteristic) {
        var own = (Characteristic) own(characteristic);
        server.subscriptionChanged(own, true);
        return () -> {
            if (!closed) {
                server.subscriptionChanged(own, false);
            }
        };
    }

    @Override
    public void linkChanged(SimulatedLink link, boolean open) {
        if (!closed) {
            server.centralChanged(link.adapter().address(), open);
        }
    }

    /** BlueZ makes a hosted characteristic's permissions of its properties, but checks none if they give it none. */
    private static boolean isRefused(Attribute attribute, Set<Property> needed) {
        return attribute instanceof Characteristic characteristic
                && Collections.disjoint(characteristic.properties(), needed)
                && (characteristic.has(Property.READ) || !Collections.disjoint(characteristic.properties(), WRITES));
    }

    private Attribute.Valued own(Attribute asCentralsSeeIt) {
        return (Attribute.Valued) offer.table().at(asCentralsSeeIt.handle()).orElseThrow();
    }

    private static GattServer.Central centralOf(SimulatedLink link) {
        return new GattServer.Central(link.adapter().address(), link.mtu());
    }

    private static Bytes valueOf(Verdict verdict) {
        if (verdict instanceof Verdict.Refused refused) {
            throw Att.refusal(Verdict.Refused.canSend(refused.attCode()) ? refused.attCode() : Att.UNLIKELY_ERROR);
        }
        return ((Verdict.Granted) verdict).value();
    }
}
