package io.gattway.radio.bluez;

import static java.util.Objects.requireNonNull;

import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.radio.Peer;
import io.gattway.radio.RadioEvent;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** BlueZ's adapters and devices, kept current from its signals. */
final class ObjectMirror {

    private static final List<String> ATTRIBUTES = List.of(Names.SERVICE, Names.CHARACTERISTIC, Names.DESCRIPTOR);
    private static final int DEVICE_PART_LENGTH = "/dev_AA_BB_CC_DD_EE_FF".length();

    private final Daemon daemon;
    private final Set<Peer> cutOff;
    private final Map<String, RadioEvent.AdapterChanged> adapters = new HashMap<>();
    private final Map<String, BluezPeer> peersByPath = new HashMap<>();
    private final Map<Peer, BluezPeer> peers = new HashMap<>();
    private BusReport.@Nullable Version version;
    private boolean loaded;

    /** {@code cutOff} are those that were connected when the last bluetoothd went. */
    ObjectMirror(Daemon daemon, Set<Peer> cutOff) {
        this.daemon = daemon;
        this.cutOff = new HashSet<>(cutOff);
    }

    Optional<BluezPeer> find(Peer peer) {
        return Optional.ofNullable(peers.get(peer));
    }

    BluezPeer require(Peer peer) {
        return find(peer)
                .orElseThrow(() -> ErrorCode.DEVICE_NOT_FOUND
                        .because("BlueZ has forgotten %s. Check that it is on and in range.".formatted(peer.address()))
                        .asTransient());
    }

    /** The device that has this path, or an attribute with it. */
    Optional<BluezPeer> owning(String path) {
        int end = path.indexOf("/dev_") + DEVICE_PART_LENGTH;
        return end < DEVICE_PART_LENGTH || end > path.length()
                ? Optional.empty()
                : Optional.ofNullable(peersByPath.get(path.substring(0, end)));
    }

    /** Whether the address is that of one of this machine's adapters. */
    boolean isLocal(DeviceAddress address) {
        return adapters.values().stream().anyMatch(adapter -> adapter.address().equals(address));
    }

    /** For a link between two of this machine's adapters, the other one's view of it. */
    Optional<BluezPeer> otherEndOf(BluezPeer peer) {
        RadioEvent.AdapterChanged here = adapters.get(peer.peer().adapter());
        return adapters.values().stream()
                .filter(there ->
                        here != null && there.address().equals(peer.peer().address()))
                .findFirst()
                .flatMap(there ->
                        find(new Peer(there.name(), requireNonNull(here).address())));
    }

    void load(BusProperties objects) {
        // BlueZ lists objects in no order. By path, parents come first.
        Map<String, BusProperties> byPath = new TreeMap<>();
        objects.forEachNested(byPath::put);
        byPath.forEach(this::added);
        loaded = true;
    }

    void signalled(String path, String member, List<Object> arguments) {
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

    void poweredChanged(String name, boolean powered) {
        RadioEvent.AdapterChanged known = adapters.get(name);
        if (known != null && known.powered() != powered) {
            announce(new RadioEvent.AdapterChanged(name, known.address(), powered));
        }
    }

    Optional<DeviceAddress> addressOf(String adapter) {
        return Optional.ofNullable(adapters.get(adapter)).map(RadioEvent.AdapterChanged::address);
    }

    boolean isPowered(String adapter) {
        RadioEvent.AdapterChanged known = adapters.get(adapter);
        return known != null && known.powered();
    }

    /** A release that does not give its number is taken for a recent one. */
    boolean hasReadOnlyClaims() {
        return version == null || ClaimedServices.areReadOnlyIn(version);
    }

    Set<Peer> connected() {
        return peers.values().stream()
                .filter(BluezPeer::isConnected)
                .map(BluezPeer::peer)
                .collect(Collectors.toSet());
    }

    void clear() {
        adapters.clear();
        List.copyOf(peersByPath.values()).forEach(this::drop);
    }

    private void added(String path, BusProperties interfaces) {
        interfaces.forEachNested((type, properties) -> {
            if (type.equals(Names.ADAPTER)) {
                version =
                        properties.text("Modalias").flatMap(BusProbe::versionIn).orElse(version);
                announce(new RadioEvent.AdapterChanged(
                        Names.lastPartOf(path),
                        addressIn(properties),
                        properties.flag("Powered").orElse(false)));
            } else if (type.equals(Names.DEVICE)) {
                String adapter = Names.lastPartOf(Names.parentOf(path)).intern();
                var peer = new BluezPeer(daemon, path, new Peer(adapter, addressIn(properties)));
                peersByPath.put(path, peer);
                peers.put(peer.peer(), peer);
                if (cutOff.remove(peer.peer())) {
                    peer.attributes().setCutShort(true);
                }
                peer.appeared(properties, loaded);
            } else if (ATTRIBUTES.contains(type)) {
                owning(path).ifPresent(peer -> peer.attributeAdded(path, type, properties));
            }
        });
    }

    private static DeviceAddress addressIn(BusProperties properties) {
        return DeviceAddress.parse(properties.text("Address").orElse(""));
    }

    private void changed(String path, String type, BusProperties changes) {
        if (ATTRIBUTES.contains(type)) {
            owning(path).ifPresent(peer -> peer.attributeChanged(path, type, changes));
        } else if (type.equals(Names.DEVICE)) {
            owning(path).ifPresent(peer -> peerChanged(peer, changes));
        } else if (type.equals(Names.ADAPTER)) {
            changes.flag("Powered").ifPresent(powered -> poweredChanged(Names.lastPartOf(path), powered));
            if (changes.flag("Pairable").equals(Optional.of(false))) {
                daemon.agent().becameUnpairable(Names.lastPartOf(path));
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
        if (types.contains(Names.ADAPTER)) {
            String name = Names.lastPartOf(path);
            adapters.remove(name);
            daemon.adapterRemoved(name);
            daemon.emit(new RadioEvent.AdapterRemoved(name));
            daemon.stages().adapterLost(name);
            peersOf(name).forEach(this::drop);
        } else if (types.contains(Names.DEVICE)) {
            owning(path).ifPresent(this::drop);
        } else if (!Collections.disjoint(types, ATTRIBUTES)) {
            owning(path).ifPresent(peer -> peer.attributeRemoved(path));
        }
    }

    private void announce(RadioEvent.AdapterChanged adapter) {
        adapters.put(adapter.name(), adapter);
        daemon.emit(adapter);
        if (!adapter.powered()) {
            daemon.discovery(adapter.name()).ended();
            daemon.stages().adapterLost(adapter.name());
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
