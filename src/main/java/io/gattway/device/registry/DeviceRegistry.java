package io.gattway.device.registry;

import static java.time.Duration.ofMillis;

import io.gattway.device.DeviceKey;
import io.gattway.device.DeviceObserver;
import io.gattway.device.DeviceSettings;
import io.gattway.device.link.ConnectFailures;
import io.gattway.device.settings.SettingsStore;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All devices by address or alias, bounded in number. */
public final class DeviceRegistry {

    /** While there is room, a newcomer passes only so many devices in use as it looks for stale ones. */
    private static final int MOST_PASSED = 8;

    /** How long it stands that all devices are in use, since finding that out means passing them all. */
    private static final Duration FULL_FOR = ofMillis(250);

    private final SharedParts shared;
    private final SettingsStore settings;
    /** In the order of last use or news, so the first is the one to forget. */
    private final Map<DeviceAddress, Device> devices = new LinkedHashMap<>();

    /** Those that the codec has. */
    private Map<DeviceAddress, DeviceKey> keys = Map.of();

    private @Nullable Long foundFullAt;
    private boolean closed;

    /** {@code stores} makes the store of settings, given whom to tell of a change. */
    public DeviceRegistry(SharedParts shared, Function<Runnable, SettingsStore> stores) {
        this.shared = shared;
        this.settings = stores.apply(this::applySettings);
        // Before the radio starts, or a forged report could be believed.
        applyKeys();
    }

    public SettingsStore settings() {
        return settings;
    }

    public int size() {
        return devices.size();
    }

    public List<Device> all() {
        return List.copyOf(devices.values());
    }

    public Optional<Device> find(DeviceAddress address) {
        return Optional.ofNullable(devices.get(address));
    }

    public DeviceAddress addressOf(String name) {
        if (DeviceSettings.couldBeAlias(name)) {
            return settings.index()
                    .withAlias(name)
                    .orElseThrow(() -> ErrorCode.DEVICE_NOT_FOUND.because(
                            "No device has the alias %s. Give an address like AA:BB:CC:DD:EE:FF, or set the alias with PATCH."
                                    .formatted(Text.quote(name))));
        }
        return identityOf(DeviceAddress.parse(name));
    }

    public DeviceAddress identityOf(DeviceAddress address) {
        return settings.index().identityOf(address);
    }

    /** The device that a caller names, whether or not it has been heard yet. */
    public Device named(String name) {
        if (closed) {
            throw ConnectFailures.shuttingDown();
        }
        return obtain(addressOf(name))
                .orElseThrow(() -> ErrorCode.LIMIT_REACHED.because(
                        "%d devices are in use. Release some, or raise gattway.scan.max-devices."
                                .formatted(devices.size())));
    }

    public Device known(String name) {
        DeviceAddress address = addressOf(name);
        return find(address).filter(Device::isKnown).orElseThrow(() -> {
            shared.adapters().requireStack();
            return ErrorCode.DEVICE_NOT_FOUND.because(
                    "%s has not been heard. Scan with GET /api/v1/devices?scan=5s.".formatted(address));
        });
    }

    /** The device, new if need be. Empty if there is no room for it. */
    public Optional<Device> obtain(DeviceAddress address) {
        Device device = devices.remove(address);
        if (device == null) {
            if (!makeRoom()) {
                return Optional.empty();
            }
            device = new Device(shared, address);
        }
        devices.put(address, device);
        return Optional.of(device);
    }

    /** A client has deleted it. It stays in the list only while something needs it. */
    public void forgotten(Device device) {
        shared.reporter().forgotten(device.address());
        if (device.isDispensable()) {
            devices.remove(device.address(), device);
            device.dropped();
        }
    }

    public void observeWith(DeviceObserver observer) {
        shared.reporter().reportTo(observer);
    }

    public void applySettings() {
        if (closed) {
            return;
        }
        applyKeys();
        settings.index()
                .devices()
                .forEach(address -> devices.computeIfAbsent(address, absent -> new Device(shared, absent)));
        devices.values().forEach(device -> device.apply(settings.index().of(device.address()), settings));
    }

    private void applyKeys() {
        Map<DeviceAddress, DeviceKey> next = settings.index().keys();
        keys.keySet().stream()
                .filter(address -> !next.containsKey(address))
                .forEach(address -> shared.codec().useKey(address, null));
        next.forEach((address, key) -> {
            if (!key.equals(keys.get(address))) {
                shared.codec().useKey(address, key.bytes());
            }
        });
        keys = next;
    }

    /** Call it on the loop, once the codec has other profiles. Routines that are the same as before go on undisturbed. */
    public void profilesChanged() {
        shared.routines().profilesChanged();
        all().forEach(Device::profilesChanged);
    }

    /** The object with the link goes on under the new address, with its queue and its streams. */
    void identityResolved(Device device, DeviceAddress identity) {
        DeviceAddress from = device.address();
        devices.remove(from);
        Optional.ofNullable(devices.put(identity, device)).ifPresent(other -> other.retire(settings));
        device.identityResolved(identity);
        settings.identityResolved(from, identity);
        shared.reporter().forgotten(from);
        shared.reporter().changed(identity);
    }

    public boolean isClosed() {
        return closed;
    }

    public void close() {
        closed = true;
        devices.values().forEach(Device::stopUnattendedWork);
    }

    private boolean makeRoom() {
        int limit = shared.settings().scan().maxDevices();
        if (devices.size() >= limit
                && foundFullAt != null
                && shared.loop().since(foundFullAt).compareTo(FULL_FOR) < 0) {
            return false;
        }
        List<Device> inUse = new ArrayList<>();
        for (Iterator<Device> oldest = devices.values().iterator(); oldest.hasNext(); ) {
            Device device = oldest.next();
            boolean hasRoom = devices.size() + inUse.size() < limit;
            if (hasRoom && inUse.size() >= MOST_PASSED) {
                break;
            }
            if (!device.isDispensable()) {
                oldest.remove();
                inUse.add(device);
                continue;
            }
            if (hasRoom && device.isKnown()) {
                break;
            }
            oldest.remove();
            device.dropped();
        }
        // They go to the back, or each newcomer would have to pass them all.
        inUse.forEach(device -> devices.put(device.address(), device));
        foundFullAt = devices.size() < limit ? null : shared.loop().ticks();
        return foundFullAt == null;
    }
}
