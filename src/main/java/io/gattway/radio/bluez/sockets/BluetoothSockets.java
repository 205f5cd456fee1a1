package io.gattway.radio.bluez.sockets;

import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import io.gattway.radio.Controller;
import io.gattway.radio.Peer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** Gives each adapter's {@link Controller}. JNA is loaded, and its thread started, only once one is asked for. Use it on the loop. */
public final class BluetoothSockets {

    private static final Logger log = LoggerFactory.getLogger(BluetoothSockets.class);

    /** It exists wherever Bluetooth sockets do, which spares a container the native library. */
    private static final Path HCI_SOCKETS = Path.of("/proc/net/hci");

    private static final int ENODEV = 19;

    private record Adapter(String name, DeviceAddress address) {}

    private final Loop loop;
    private final Predicate<Peer> hasRandomAddress;
    private final Mono<Poller> poller;
    private final Map<Adapter, Mono<Controller>> controllers = new HashMap<>();
    private final Disposable.Composite listening = Disposables.composite();

    public BluetoothSockets(Loop loop, Predicate<Peer> hasRandomAddress) {
        this.loop = loop;
        this.hasRandomAddress = hasRandomAddress;
        this.poller = Mono.defer(() -> Poller.start(loop)).cache();
    }

    /** It never fails: a controller says what it lacks. */
    public Mono<Controller> controllerOf(String name, DeviceAddress address) {
        return controllers.computeIfAbsent(
                new Adapter(name, address),
                adapter -> Mono.defer(() -> open(adapter)).cache());
    }

    public void close() {
        listening.dispose();
    }

    private Mono<Controller> open(Adapter adapter) {
        if (!Files.exists(HCI_SOCKETS) || !adapter.name.matches("hci\\d{1,4}")) {
            return Mono.just(Controller.lacking(Remedies.NO_SOCKETS));
        }
        int index = Integer.parseInt(adapter.name.substring("hci".length()));
        return poller.flatMap(thread -> HciSocket.open(loop, thread, index, adapter.address)
                        .map(hci -> attach(adapter, thread, hci))
                        .onErrorComplete(Libc.is(ENODEV))
                        .switchIfEmpty(Mono.fromSupplier(() -> lackingForNow(adapter, Remedies.ELSEWHERE)))
                        .doOnError(failure -> log.debug("{} has no HCI socket: {}", adapter.name, failure.getMessage()))
                        .onErrorResume(failure -> Mono.just(lackingForNow(adapter, Remedies.FORBIDDEN))))
                .onErrorResume(failure -> Mono.just(Controller.lacking(Remedies.noLibrary(failure))));
    }

    /** The adapter may only just have been unplugged, or the process be short of descriptors, so this is not remembered. */
    private Controller lackingForNow(Adapter adapter, String remedy) {
        controllers.remove(adapter);
        return Controller.lacking(remedy);
    }

    private Controller attach(Adapter adapter, Poller thread, HciSocket hci) {
        var controller = new SocketController(
                loop, thread, hci, adapter.address, device -> hasRandomAddress.test(new Peer(adapter.name, device)));
        Disposable.Swap listener = Disposables.swap();
        listening.add(listener);
        listener.update(hci.listen().subscribe(null, null, () -> {
            controllers.remove(adapter);
            listening.remove(listener);
        }));
        return controller;
    }
}
