package io.gattway.radio;

import io.gattway.gatt.DeviceAddress;
import java.util.Set;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * A Bluetooth stack. It neither queues, retries nor counts leases: the device manager does.
 *
 * <p>Call, subscribe and cancel on the loop. Results arrive on the loop, in the order in which the
 * stack produced them. Every failure is a {@code GattException}.
 */
public interface Radio {

    /** Starts the stack and reports its state, then each change. Subscribe once; cancelling shuts it down. */
    Flux<RadioEvent> events();

    /** Whether its devices are made up. */
    boolean isSimulated();

    Mono<Void> setPowered(String adapter, boolean powered);

    Mono<Void> startScan(String adapter);

    Mono<Void> stopScan(String adapter);

    /** Makes a running scan report again those that the controller's duplicate filter now holds back. */
    default Mono<Void> refreshScan(String adapter) {
        return stopScan(adapter).onErrorComplete().then(Mono.defer(() -> startScan(adapter)));
    }

    /**
     * Opens a link to a peer that the adapter knows, or takes over the one that is there. It may wait
     * for ever; cancelling ends the attempt. Many attempts may be pending on one adapter. A failure
     * may carry a {@link ConnectFault}.
     */
    Mono<Link> connect(Peer peer);

    /**
     * Says that a pairing with the device is wanted, until the result is disposed. Call it before
     * connecting, as a device may start the pairing itself.
     */
    Disposable expectPairing(DeviceAddress device);

    /** Asks, from now on, for the prompts of pairings that no program has started. */
    default void takeUnsolicitedPrompts() {}

    /** Has these links and connects ended if the process dies, as far as the stack allows. Each call replaces the last. */
    default void endAtDeath(Set<Peer> links) {}

    /** What the adapter can do beyond GATT. */
    default Mono<Controller> controller(String adapter) {
        return Mono.just(Controller.lacking("This radio has no link control."));
    }

    /** Erases the peer's bond and cached attributes. It must be heard again before the next connect. */
    Mono<Void> forget(Peer peer);

    /** Publishes the attributes on the adapter. It does not advertise yet, and cannot be cancelled. */
    Mono<Stage> host(String adapter, Offer offer, GattServer server);
}
