package io.gattway.radio.bluez.connection;

import io.gattway.loop.Loop;
import io.gattway.radio.bluez.client.BluezClient;
import io.gattway.radio.bluez.link.LinkFactory;
import io.gattway.radio.bluez.link.PairingTracker;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import reactor.core.Disposable;

/** Makes the connections of one run of bluetoothd, which wait for each other's cancellations. */
public final class ConnectionFactory {

    private final Loop loop;
    private final BluezClient bluez;
    private final LinkFactory links;
    private final Predicate<String> isPowered;
    private final Supplier<Disposable> claimAgent;
    private final ConnectCancels cancels;

    /** {@code isPowered} takes an adapter's name. */
    public ConnectionFactory(
            Loop loop,
            BluezClient bluez,
            LinkFactory links,
            Predicate<String> isPowered,
            Supplier<Disposable> claimAgent) {
        this.loop = loop;
        this.bluez = bluez;
        this.links = links;
        this.isPowered = isPowered;
        this.claimAgent = claimAgent;
        this.cancels = new ConnectCancels(loop);
    }

    /** {@code isListed} tells whether BlueZ still has the device's object. */
    public PeerConnection create(PeerConnection.Device device, BooleanSupplier isListed) {
        return new PeerConnection(
                loop, bluez, links, cancels, isPowered, device, isListed, new PairingTracker(loop, claimAgent));
    }
}
