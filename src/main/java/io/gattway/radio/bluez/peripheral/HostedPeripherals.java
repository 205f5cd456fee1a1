package io.gattway.radio.bluez.peripheral;

import io.gattway.gatt.Att;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.radio.GattServer;
import io.gattway.radio.Offer;
import io.gattway.radio.Peer;
import io.gattway.radio.Stage;
import io.gattway.radio.bluez.client.BluezClient;
import io.gattway.radio.bluez.client.BluezErrors;
import io.gattway.radio.bluez.dbus.Bus;
import io.gattway.radio.bluez.dbus.BusError;
import io.gattway.radio.bluez.dbus.BusNames;
import io.gattway.radio.bluez.objects.BluezPeer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.freedesktop.dbus.messages.MethodCall;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** The peripherals that one run of bluetoothd hosts for us, and the centrals that are connected to its adapters. */
public final class HostedPeripherals implements BluezPeer.CentralListener {

    public static final String ROOT = "/io/gattway/hosted/";

    /** BlueZ and its plug-ins use the handles below. */
    private static final int FIRST_HANDLE = 0x0100;

    /** How far to move on when another program's attributes are in the way. */
    private static final int DETOUR = 0x2000;

    private final BluezClient bluez;
    private final Bus bus;
    private final Function<String, Optional<DeviceAddress>> adapterAddress;
    private final Function<String, Optional<BluezPeer>> deviceAt;
    private final Supplier<Disposable> claimAgent;
    private final Map<String, BluezStage> byRoot = new LinkedHashMap<>();
    private final Map<BluezStage, Disposable> agentClaims = new HashMap<>();

    /** Each with the address under which it was announced. */
    private final Map<BluezPeer, Peer> centrals = new LinkedHashMap<>();

    private long lastNumber;

    public HostedPeripherals(
            BluezClient bluez,
            Bus bus,
            Function<String, Optional<DeviceAddress>> adapterAddress,
            Function<String, Optional<BluezPeer>> deviceAt,
            Supplier<Disposable> claimAgent) {
        this.bluez = bluez;
        this.bus = bus;
        this.adapterAddress = adapterAddress;
        this.deviceAt = deviceAt;
        this.claimAgent = claimAgent;
    }

    public Mono<Stage> host(String adapter, Offer offer, GattServer server) {
        return host(adapter, offer, server, FIRST_HANDLE)
                .onErrorMap(BusError.class, error -> BluezErrors.ofAdapter(adapter, error));
    }

    private Mono<Stage> host(String adapter, Offer offer, GattServer server, int lowestHandle) {
        return Mono.defer(() -> {
            int first = firstFit(adapter, lowestHandle, GattApplication.handlesFor(offer));
            String root = ROOT + ++lastNumber;
            var stage = new BluezStage(
                    bluez, bus, new StageOwner(), adapter, new GattApplication(root, offer, first), server);
            byRoot.put(root, stage);
            // A central may start to pair at any time.
            if (!offer.encrypted().isEmpty()) {
                agentClaims.put(stage, claimAgent.get());
            }
            return stage.register()
                    .doOnSuccess(registered -> centrals.values().stream()
                            .filter(central -> central.adapter().equals(adapter))
                            .forEach(central -> server.centralChanged(central.address(), true)))
                    .<Stage>thenReturn(stage)
                    .onErrorResume(
                            BusError.class,
                            error -> stage.close()
                                    .then(
                                            error.text().contains("entry in database")
                                                    ? host(adapter, offer, server, first + DETOUR)
                                                    : Mono.error(error)));
        });
    }

    // Left to itself BlueZ would number in its own order, and never use a handle again.
    private int firstFit(String adapter, int lowest, int count) {
        int first = lowest;
        List<GattApplication> others = on(adapter).stream()
                .map(BluezStage::application)
                .sorted(Comparator.comparingInt(GattApplication::firstHandle))
                .toList();
        for (GattApplication other : others) {
            if (first + count > other.firstHandle()) {
                first = Math.max(first, other.endHandle());
            }
        }
        if (first + count > Att.MAX_HANDLE) {
            throw ErrorCode.LIMIT_REACHED.because(
                    "%s has no room for %d more attribute handles. The log of bluetoothd may say why."
                            .formatted(adapter, count));
        }
        return first;
    }

    public void called(MethodCall call) {
        int end = call.getPath().indexOf('/', ROOT.length());
        BluezStage stage = byRoot.get(end < 0 ? call.getPath() : call.getPath().substring(0, end));
        if (stage == null) {
            bus.refuseUnknown(call);
        } else {
            stage.called(call);
        }
    }

    @Override
    public void arrived(BluezPeer central) {
        if (centrals.putIfAbsent(central, central.peer()) == null) {
            announce(central.peer(), true);
        }
    }

    @Override
    public void left(BluezPeer central) {
        Optional.ofNullable(centrals.remove(central)).ifPresent(known -> announce(known, false));
    }

    @Override
    public void renamed(BluezPeer central) {
        if (centrals.containsKey(central)) {
            left(central);
            arrived(central);
        }
    }

    public void adapterLost(String adapter) {
        centrals.values().removeIf(central -> central.adapter().equals(adapter));
        on(adapter).forEach(stage -> stage.withdraw("The adapter %s is off or gone.".formatted(adapter)));
    }

    public void withdrawAll(String why) {
        List.copyOf(byRoot.values()).forEach(stage -> stage.withdraw(why));
    }

    private void announce(Peer central, boolean connected) {
        on(central.adapter()).forEach(stage -> stage.server().centralChanged(central.address(), connected));
    }

    private List<BluezStage> on(String adapter) {
        return byRoot.values().stream()
                .filter(stage -> stage.adapter().equals(adapter))
                .toList();
    }

    private final class StageOwner implements BluezStage.Owner {

        @Override
        public Optional<DeviceAddress> addressOf(String adapter) {
            return adapterAddress.apply(adapter);
        }

        @Override
        public DeviceAddress requestFrom(String devicePath) {
            Optional<BluezPeer> peer = deviceAt.apply(devicePath);
            peer.ifPresent(HostedPeripherals.this::arrived);
            return peer.map(known -> known.peer().address()).orElseGet(() -> BusNames.addressIn(devicePath));
        }

        @Override
        public void closed(BluezStage stage) {
            byRoot.values().remove(stage);
            Optional.ofNullable(agentClaims.remove(stage)).ifPresent(Disposable::dispose);
        }
    }
}
