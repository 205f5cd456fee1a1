package io.gattway.radio.bluez;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.radio.LinkLoss;
import io.gattway.radio.Peer;
import io.gattway.radio.Prompt;
import io.gattway.radio.RadioEvent;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One of BlueZ's device objects: its properties and attributes, kept current from the signals. */
final class BluezPeer {

    private final Daemon daemon;
    private final String path;
    private final AdvertisementTracker advertisements = new AdvertisementTracker();

    private Peer peer;
    private @Nullable String name;
    private boolean paired;
    private boolean connected;
    private boolean resolved;
    private RadioEvent.@Nullable PeerChanged announced;

    // Both are made on first use, since nearly all devices only advertise.
    private @Nullable AttributeObjects attributes;
    private @Nullable PeerConnection connection;

    BluezPeer(Daemon daemon, String path, Peer peer) {
        this.daemon = daemon;
        this.path = path;
        this.peer = peer;
    }

    String path() {
        return path;
    }

    Peer peer() {
        return peer;
    }

    boolean isPaired() {
        return paired;
    }

    /** Over LE or Classic, by whichever program. */
    boolean isConnected() {
        return connected;
    }

    boolean isResolved() {
        return resolved;
    }

    /** Classic headphones are resolved too, but have no attributes. */
    boolean hasGattLink() {
        return resolved && hasAttributes() && (connection == null || !connection.isEnding());
    }

    AttributeObjects attributes() {
        if (attributes == null) {
            attributes = new AttributeObjects();
        }
        return attributes;
    }

    PeerConnection connection() {
        if (connection == null) {
            connection = new PeerConnection(daemon, this);
        }
        return connection;
    }

    private boolean hasAttributes() {
        return attributes != null && !attributes.isEmpty();
    }

    private Optional<BluezLink> link() {
        return connection == null ? Optional.empty() : connection.link();
    }

    void prompted(Prompt asked) {
        connection().prompting().asked(asked);
        daemon.emit(new RadioEvent.Prompted(peer, asked));
    }

    void identityResolved(DeviceAddress identity) {
        daemon.emit(new RadioEvent.IdentityResolved(peer, identity));
        peer = new Peer(peer.adapter(), identity);
        daemon.stages().renamed(this);
        link().ifPresent(BluezLink::reviewTable);
    }

    /** {@code fresh} is false for what BlueZ knew before we came, which is not news. */
    void appeared(BusProperties properties, boolean fresh) {
        advertisements.advertises(uuidsIn(properties));
        apply(properties);
        // So it looks when bluetoothd has died under a link.
        if (connected && !resolved && !fresh) {
            attributes().setCutShort(true);
        }
        advertisements.update(properties, name, true).filter(report -> fresh).ifPresent(this::heard);
    }

    void changed(BusProperties properties) {
        apply(properties);
        advertisements
                .update(properties, name, daemon.discovery(peer.adapter()).isRunning())
                .ifPresent(this::heard);
    }

    void apply(BusProperties properties) {
        boolean wasConnected = connected;
        name = properties.text("Name").orElse(name);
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
            daemon.stages().arrived(this);
        } else if (wasConnected && !connected) {
            daemon.stages().left(this);
        }
        announce();
        if (connection != null) {
            connection.peerChanged(properties, wasConnected);
        }
    }

    private static List<BleUuid> uuidsIn(BusProperties properties) {
        return properties.texts("UUIDs").stream().map(BleUuid::parse).toList();
    }

    void announce() {
        var news = new RadioEvent.PeerChanged(peer, name, paired, hasGattLink(), connected);
        if (!news.equals(announced)) {
            announced = news;
            daemon.emit(news);
        }
    }

    private void heard(Advertisement report) {
        daemon.discovery(peer.adapter()).heard(report.rssi() != null);
        daemon.emit(new RadioEvent.Heard(peer, report));
    }

    void attributeAdded(String objectPath, String type, BusProperties properties) {
        attributes().add(objectPath, type, properties);
        link().ifPresent(BluezLink::objectAdded);
        announce();
    }

    void valueChanged(String characteristicPath, Bytes value) {
        if (connection != null) {
            connection.valueChanged(characteristicPath, value);
        }
    }

    void attributeChanged(String objectPath, String type, BusProperties properties) {
        if (type.equals(Names.CHARACTERISTIC)) {
            properties.bytes("Value").ifPresent(value -> valueChanged(objectPath, value));
        }
        if (attributes().update(objectPath, properties)) {
            link().ifPresent(BluezLink::reviewTable);
        }
    }

    void attributeRemoved(String objectPath) {
        attributes().remove(objectPath);
        link().ifPresent(open -> open.objectRemoved(objectPath));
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
            daemon.emit(new RadioEvent.PeerRemoved(peer));
        }
        daemon.stages().left(this);
        if (connection != null) {
            connection.peerChanged(BusProperties.of(null), wasConnected);
            connection.peerRemoved();
        }
    }
}
