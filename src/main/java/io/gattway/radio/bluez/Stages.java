package io.gattway.radio.bluez;

import io.gattway.gatt.Att;
import io.gattway.gatt.ErrorCode;
import io.gattway.radio.GattServer;
import io.gattway.radio.Offer;
import io.gattway.radio.Peer;
import io.gattway.radio.Stage;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.freedesktop.dbus.messages.MethodCall;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** The peripherals that one run of bluetoothd hosts for us, and the centrals that are connected to its adapters. */
final class Stages {

    static final String ROOT = "/io/gattway/hosted/";

    /** BlueZ and its plug-ins use the handles below. */
    private static final int FIRST_HANDLE = 0x0100;

    /** How far to move on when another program's attributes are in the way. */
    private static final int DETOUR = 0x2000;

    private final Daemon daemon;
    private final Bus bus;
    private final Map<String, BluezStage> byRoot = new LinkedHashMap<>();
    private final Map<BluezStage, Disposable> agentClaims = new HashMap<>();

    /** Each with the address under which it was announced. */
    private final Map<BluezPeer, Peer> centrals = new LinkedHashMap<>();

    private long lastNumber;

    Stages(Daemon daemon, Bus bus) {
        this.daemon = daemon;
        this.bus = bus;
    }

    Mono<Stage> host(String adapter, Offer offer, GattServer server) {
        return host(adapter, offer, server, FIRST_HANDLE)
                .onErrorMap(BusError.class, error -> BluezErrors.ofAdapter(adapter, error));
    }

    private Mono<Stage> host(String adapter, Offer offer, GattServer server, int lowestHandle) {
        return Mono.defer(() -> {
            int first = firstFit(adapter, lowestHandle, Application.handlesFor(offer));
            String root = ROOT + ++lastNumber;
            var stage = new BluezStage(daemon, bus, adapter, new Application(root, offer, first), server);
            byRoot.put(root, stage);
            // A central may start to pair at any time.
            if (!offer.encrypted().isEmpty()) {
                agentClaims.put(stage, daemon.agent().claimLastingly());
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
        List<Application> others = on(adapter).stream()
                .map(BluezStage::application)
                .sorted(Comparator.comparingInt(Application::firstHandle))
                .toList();
        for (Application other : others) {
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

    void called(MethodCall call) {
        int end = call.getPath().indexOf('/', ROOT.length());
        BluezStage stage = byRoot.get(end < 0 ? call.getPath() : call.getPath().substring(0, end));
        if (stage == null) {
            bus.refuseUnknown(call);
        } else {
            stage.called(call);
        }
    }

    void remove(BluezStage stage) {
        byRoot.values().remove(stage);
        Optional.ofNullable(agentClaims.remove(stage)).ifPresent(Disposable::dispose);
    }

    void arrived(BluezPeer central) {
        if (centrals.putIfAbsent(central, central.peer()) == null) {
            announce(central.peer(), true);
        }
    }

    void left(BluezPeer central) {
        Optional.ofNullable(centrals.remove(central)).ifPresent(known -> announce(known, false));
    }

    /** Pairing has revealed the peer's lasting address. */
    void renamed(BluezPeer central) {
        if (centrals.containsKey(central)) {
            left(central);
            arrived(central);
        }
    }

    void adapterLost(String adapter) {
        centrals.values().removeIf(central -> central.adapter().equals(adapter));
        on(adapter).forEach(stage -> stage.withdraw("The adapter %s is off or gone.".formatted(adapter)));
    }

    void withdrawAll(String why) {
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
}
