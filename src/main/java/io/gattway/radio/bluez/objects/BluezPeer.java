package io.gattway.radio.bluez.objects;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.DeviceAddress;
import io.gattway.radio.LinkLoss;
import io.gattway.radio.Peer;
import io.gattway.radio.Prompt;
import io.gattway.radio.RadioEvent;
import io.gattway.radio.bluez.adapter.BluezAdapters;
import io.gattway.radio.bluez.connection.PeerConnection;
import io.gattway.radio.bluez.dbus.BusProperties;
import io.gattway.radio.bluez.link.BluezLink;
import io.gattway.radio.bluez.link.PeerAttributes;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One of BlueZ's device objects: its properties, kept current from the signals. */
public final class BluezPeer implements PeerConnection.Device {

    /** Hears of the devices that may be centrals of ours. */
    public interface CentralListener {

        /** It has a link that we did not ask for. */
        void arrived(BluezPeer central);

        /** Comes for any device whose link or object has gone. */
        void left(BluezPeer central);

        /** Pairing has revealed the device's lasting address. */
        void renamed(BluezPeer central);
    }

    private final BluezAdapters adapters;
    private final Function<BluezPeer, PeerConnection> newConnection;
    private final Consumer<RadioEvent> events;
    private final CentralListener centrals;
    private final String path;
    private final AdvertisementTracker advertisements = new AdvertisementTracker();

    private Peer peer;
    private @Nullable String name;
    private boolean randomAddress;
    private boolean paired;
    private boolean connected;
    private boolean resolved;
    private RadioEvent.@Nullable PeerChanged announced;

    // Both are made on first use, since nearly all devices only advertise.
    private @Nullable PeerAttributes attributes;
    private @Nullable PeerConnection connection;

    BluezPeer(
            BluezAdapters adapters,
            Function<BluezPeer, PeerConnection> newConnection,
            Consumer<RadioEvent> events,
            CentralListener centrals,
            String path,
            Peer peer) {
        this.adapters = adapters;
        this.newConnection = newConnection;
        this.events = events;
        this.centrals = centrals;
        this.path = path;
        this.peer = peer;
    }

    @Override
    public String path() {
        return path;
    }

    @Override
    public Peer peer() {
        return peer;
    }

    @Override
    public boolean isPaired() {
        return paired;
    }

    /** Over LE or Classic, by whichever program. */
    @Override
    public boolean isConnected() {
        return connected;
    }

    @Override
    public boolean isResolved() {
        return resolved;
    }

    /** Classic headphones are resolved too, but have no attributes. */
    @Override
    public boolean hasGattLink() {
        return resolved && hasAttributes() && (connection == null || !connection.isEnding());
    }

    @Override
    public PeerAttributes attributes() {
        if (attributes == null) {
            attributes = new PeerAttributes(this::link);
        }
        return attributes;
    }

    public PeerConnection connection() {
        if (connection == null) {
            connection = newConnection.apply(this);
        }
        return connection;
    }

    private boolean hasAttributes() {
        return attributes != null && !attributes.isEmpty();
    }

    private Optional<BluezLink> link() {
        return connection == null ? Optional.empty() : connection.link();
    }

    public void prompted(Prompt asked) {
        connection().prompted(asked);
        events.accept(new RadioEvent.Prompted(peer, asked));
    }

    void identityResolved(DeviceAddress identity) {
        events.accept(new RadioEvent.IdentityResolved(peer, identity));
        peer = new Peer(peer.adapter(), identity);
        centrals.renamed(this);
        link().ifPresent(BluezLink::reviewTable);
    }

    /** {@code fresh} is false for what BlueZ knew before we came, which is not news. */
    void appeared(BusProperties properties, boolean fresh) {
        advertisements.advertises(uuidsIn(properties));
        apply(properties);
        // So it looks when bluetoothd has died under a link.
        if (connected && !resolved && !fresh) {
            attributes().markCutShort();
        }
        advertisements.update(properties, name, true).filter(report -> fresh).ifPresent(this::heard);
    }

    void changed(BusProperties properties) {
        apply(properties);
        track(properties);
    }

    /** For changes that are only a report's. They mean nothing more for a device that has never had a link. */
    void reported(BusProperties properties) {
        if (connection != null || attributes != null) {
            apply(properties);
        }
        track(properties);
    }

    private void track(BusProperties properties) {
        advertisements
                .update(properties, name, adapters.discovery(peer.adapter()).isRunning())
                .ifPresent(this::heard);
    }

    @Override
    public void apply(BusProperties properties) {
        boolean wasConnected = connected;
        name = properties.text("Name").orElse(name);
        randomAddress = properties.text("AddressType").map("random"::equals).orElse(randomAddress);
        paired = properties.flag("Paired").orElse(paired);
        connected = properties
                .flag("Connected")
                .orElse(connected || properties.flag("ServicesResolved").orElse(false));
        resolved = connected && properties.flag("ServicesResolved").orElse(resolved);
        if (properties.has("UUIDs") && !connected && !hasAttributes()) {
            advertisements.advertises(uuidsIn(properties));
        }
        // BlueZ does not say who opened a link. One that we did not ask for may be a central's.
        if (connected && !wasConnected && (connection == null || !connection.isDialling())) {
            centrals.arrived(this);
        } else if (wasConnected && !connected) {
            centrals.left(this);
        }
        announce();
        if (connection != null) {
            connection.peerChanged(properties, wasConnected);
        }
    }

    private static List<BleUuid> uuidsIn(BusProperties properties) {
        return properties.texts("UUIDs").stream().map(BleUuid::parse).toList();
    }

    @Override
    public void announce() {
        var news = new RadioEvent.PeerChanged(peer, name, paired, hasGattLink(), connected, hasPrivateAddress());
        if (!news.equals(announced)) {
            announced = news;
            events.accept(news);
        }
    }

    public boolean hasRandomAddress() {
        return randomAddress;
    }

    /** A random address is static if its top two bits are set, and else private (Core, Vol 6, Part B, 1.3.2). */
    private boolean hasPrivateAddress() {
        return randomAddress && peer.address().bits() >>> 46 != 0b11;
    }

    private void heard(Advertisement report) {
        adapters.discovery(peer.adapter()).heard(report.rssi() != null);
        events.accept(new RadioEvent.Heard(peer, report));
    }

    void disconnected(LinkLoss loss) {
        if (connection != null) {
            connection.disconnected(loss);
        }
    }

    void adapterWentOff() {
        connected = false;
        apply(BusProperties.of(null));
    }

    /** {@code isLast} is false if another object stands for the same device. */
    void vanished(boolean isLast) {
        boolean wasConnected = connected;
        connected = false;
        resolved = false;
        if (isLast) {
            events.accept(new RadioEvent.PeerRemoved(peer));
        }
        centrals.left(this);
        if (connection != null) {
            connection.peerChanged(BusProperties.of(null), wasConnected);
            connection.peerRemoved();
        }
    }
}
