package io.gattway.radio.bluez.link;

import io.gattway.loop.Loop;
import io.gattway.radio.bluez.client.BluezClient;
import io.gattway.radio.bluez.client.BluezVersion;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Makes the links of one run of bluetoothd. They share an echo filter, as it goes by the order of the whole bus. */
public final class LinkFactory {

    private final Loop loop;
    private final BluezClient bluez;
    private final BooleanSupplier hasReadOnlyClaims;
    private final EchoFilter echoes = new EchoFilter();

    public LinkFactory(Loop loop, BluezClient bluez, Supplier<Optional<BluezVersion>> version) {
        this.loop = loop;
        this.bluez = bluez;
        this.hasReadOnlyClaims = () -> ClaimedServices.areReadOnlyIn(version.get());
    }

    public BluezLink create(
            BluezLink.Device device,
            PeerAttributes attributes,
            BluezLink.Owner owner,
            PairingTracker pairing,
            boolean wasOpen) {
        return new BluezLink(
                loop, bluez, echoes, hasReadOnlyClaims, device, attributes.objects(), owner, pairing, wasOpen);
    }
}
