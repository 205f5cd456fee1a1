package io.gattway.radio.bluez.objects;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.radio.Peer;
import io.gattway.radio.RadioEvent;
import io.gattway.radio.bluez.adapter.BluezAdapters;
import io.gattway.radio.bluez.client.BluezErrors;
import io.gattway.radio.bluez.connection.ConnectionFactory;
import io.gattway.radio.bluez.connection.PeerConnection;
import io.gattway.radio.bluez.dbus.BusNames;
import io.gattway.radio.bluez.dbus.BusProperties;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/** BlueZ's adapters and devices, kept current from its signals. */
public final class ObjectMirror {

    private static final List<String> ATTRIBUTES =
            List.of(BusNames.SERVICE, BusNames.CHARACTERISTIC, BusNames.DESCRIPTOR);
    private static final int DEVICE_PART_LENGTH = "/dev_AA_BB_CC_DD_EE_FF".length();

    /** Hears of the changes of an adapter that undo what we have registered. */
    public interface AdapterListener {

        /** It is off or gone. */
        void lost(String adapter);

        void becameUnpairable(String adapter);
    }

    private final BluezAdapters adapters;
    private final Function<BluezPeer, PeerConnection> newConnection;
    private final Set<Peer> cutOff;
    private final Consumer<RadioEvent> events;
    private final BluezPeer.CentralListener centrals;
    private final AdapterListener adapterListener;
    private final Map<String, BluezPeer> peersByPath = new HashMap<>();
    private final Map<Peer, BluezPeer> peers = new HashMap<>();
    private boolean loaded;

    /** {@code cutOff} are those that were connected when the last bluetoothd went. */
    public ObjectMirror(
            BluezAdapters adapters,
            ConnectionFactory connections,
            Set<Peer> cutOff,
            Consumer<RadioEvent> events,
            BluezPeer.CentralListener centrals,
            AdapterListener adapterListener) {
        this.adapters = adapters;
        this.newConnection = peer -> connections.create(peer, () -> isListed(peer));
        this.events = events;
        this.centrals = centrals;
        this.adapterListener = adapterListener;
        this.cutOff = new HashSet<>(cutOff);
    }

    public Optional<BluezPeer> find(Peer peer) {
        return Optional.ofNullable(peers.get(peer));
    }

    public BluezPeer require(Peer peer) {
        return find(peer).orElseThrow(() -> BluezErrors.forgotten(peer));
    }

    /** The device that has this path, or an attribute with it. */
    public Optional<BluezPeer> owning(String path) {
        int end = path.indexOf("/dev_") + DEVICE_PART_LENGTH;
        return end < DEVICE_PART_LENGTH || end > path.length()
                ? Optional.empty()
                : Optional.ofNullable(peersByPath.get(path.substring(0, end)));
    }

    private boolean isListed(BluezPeer peer) {
        return owning(peer.path()).filter(peer::equals).isPresent();
    }

    /** For a link between two of this machine's adapters, the other one's view of it. */
    public Optional<BluezPeer> otherEndOf(BluezPeer peer) {
        return adapters.addressOf(peer.peer().adapter())
                .flatMap(here ->
                        adapters.withAddress(peer.peer().address()).flatMap(there -> find(new Peer(there, here))));
    }

    public void load(BusProperties objects) {
        // BlueZ lists objects in no order. By path, parents come first.
        Map<String, BusProperties> byPath = new TreeMap<>();
        objects.forEachNested(byPath::put);
        byPath.forEach(this::added);
        loaded = true;
    }

    public void signalled(String path, String member, List<Object> arguments) {
        // Messages are handled in bus order, so the listing that is yet to come includes this change.
        if (!loaded) {
            return;
        }
        switch (member) {
            case "PropertiesChanged" -> changed(path, (String) arguments.get(0), BusProperties.of(arguments.get(1)));
            case "InterfacesAdded" -> added(BusProperties.textOf(arguments.get(0)), BusProperties.of(arguments.get(1)));
            case "InterfacesRemoved" ->
                removed(BusProperties.textOf(arguments.get(0)), BusProperties.textsOf(arguments.get(1)));
            case "Disconnected" ->
                Optional.ofNullable(peersByPath.get(path))
                        .ifPresent(peer -> arguments.stream()
                                .findFirst()
                                .ifPresent(reason -> peer.disconnected(BluezErrors.lossNamed(reason.toString()))));
            default -> {}
        }
    }

    public void valueChanged(String path, Bytes value) {
        owning(path).ifPresent(peer -> peer.attributes().valueChanged(path, value));
    }

    public void reported(String path, BusProperties changes) {
        BluezPeer peer = peersByPath.get(path);
        if (peer != null) {
            peer.reported(changes);
        }
    }

    public void poweredChanged(String name, boolean powered) {
        adapters.find(name)
                .filter(known -> known.powered() != powered)
                .ifPresent(known -> announce(new RadioEvent.AdapterChanged(name, known.address(), powered)));
    }

    public Set<Peer> connected() {
        return peers.values().stream()
                .filter(BluezPeer::isConnected)
                .map(BluezPeer::peer)
                .collect(Collectors.toSet());
    }

    public void clear() {
        adapters.clear();
        List.copyOf(peersByPath.values()).forEach(this::drop);
    }

    private void added(String path, BusProperties interfaces) {
        interfaces.forEachNested((type, properties) -> {
            if (type.equals(BusNames.ADAPTER)) {
                adapters.takeVersion(properties);
                announce(new RadioEvent.AdapterChanged(
                        BusNames.lastPartOf(path),
                        addressIn(properties),
                        properties.flag("Powered").orElse(false)));
            } else if (type.equals(BusNames.DEVICE)) {
                String adapter = BusNames.lastPartOf(BusNames.parentOf(path)).intern();
                var peer = new BluezPeer(
                        adapters, newConnection, events, centrals, path, new Peer(adapter, addressIn(properties)));
                peersByPath.put(path, peer);
                peers.put(peer.peer(), peer);
                if (cutOff.remove(peer.peer())) {
                    peer.attributes().markCutShort();
                }
                peer.appeared(properties, loaded);
            } else if (ATTRIBUTES.contains(type)) {
                owning(path).ifPresent(peer -> {
                    peer.attributes().added(path, type, properties);
                    peer.announce();
                });
            }
        });
    }

    private static DeviceAddress addressIn(BusProperties properties) {
        return DeviceAddress.parse(properties.text("Address").orElse(""));
    }

    private void changed(String path, String type, BusProperties changes) {
        if (ATTRIBUTES.contains(type)) {
            owning(path).ifPresent(peer -> peer.attributes().changed(path, type, changes));
        } else if (type.equals(BusNames.DEVICE)) {
            owning(path).ifPresent(peer -> peerChanged(peer, changes));
        } else if (type.equals(BusNames.ADAPTER)) {
            changes.flag("Powered").ifPresent(powered -> poweredChanged(BusNames.lastPartOf(path), powered));
            if (changes.flag("Pairable").equals(Optional.of(false))) {
                adapterListener.becameUnpairable(BusNames.lastPartOf(path));
            }
        }
    }

    // Pairing changes the address and leaves the path, so the path never tells who a device is.
    private void peerChanged(BluezPeer peer, BusProperties changes) {
        if (changes.has("Address") && !addressIn(changes).equals(peer.peer().address())) {
            peers.remove(peer.peer());
            peer.identityResolved(addressIn(changes));
            peers.put(peer.peer(), peer);
        }
        peer.changed(changes);
    }

    private void removed(String path, List<String> types) {
        if (types.contains(BusNames.ADAPTER)) {
            String name = BusNames.lastPartOf(path);
            adapters.remove(name);
            events.accept(new RadioEvent.AdapterRemoved(name));
            adapterListener.lost(name);
            peersOf(name).forEach(this::drop);
        } else if (types.contains(BusNames.DEVICE)) {
            owning(path).ifPresent(this::drop);
        } else if (!Collections.disjoint(types, ATTRIBUTES)) {
            owning(path).ifPresent(peer -> peer.attributes().removed(path));
        }
    }

    private void announce(RadioEvent.AdapterChanged adapter) {
        adapters.put(adapter);
        events.accept(adapter);
        if (!adapter.powered()) {
            adapters.discovery(adapter.name()).ended();
            adapterListener.lost(adapter.name());
            peersOf(adapter.name()).forEach(BluezPeer::adapterWentOff);
        }
    }

    private List<BluezPeer> peersOf(String adapter) {
        return peersByPath.values().stream()
                .filter(peer -> peer.peer().adapter().equals(adapter))
                .toList();
    }

    private void drop(BluezPeer peer) {
        peersByPath.remove(peer.path());
        // BlueZ drops an older object of the same device when pairing reveals that they are one.
        peer.vanished(peers.remove(peer.peer(), peer));
    }
}
