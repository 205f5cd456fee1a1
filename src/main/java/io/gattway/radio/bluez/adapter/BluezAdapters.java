package io.gattway.radio.bluez.adapter;

import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import io.gattway.radio.RadioEvent.AdapterChanged;
import io.gattway.radio.bluez.client.BluezClient;
import io.gattway.radio.bluez.client.BluezVersion;
import io.gattway.radio.bluez.dbus.BusProperties;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What BlueZ has told of its adapters, and our scan on each. */
public final class BluezAdapters {

    private final Loop loop;
    private final BluezClient bluez;
    private final Map<String, AdapterChanged> byName = new HashMap<>();
    private final Map<String, Discovery> discoveries = new HashMap<>();
    private @Nullable BluezVersion version;

    public BluezAdapters(Loop loop, BluezClient bluez) {
        this.loop = loop;
        this.bluez = bluez;
    }

    public Optional<AdapterChanged> find(String adapter) {
        return Optional.ofNullable(byName.get(adapter));
    }

    public Optional<DeviceAddress> addressOf(String adapter) {
        return find(adapter).map(AdapterChanged::address);
    }

    public Optional<String> withAddress(DeviceAddress address) {
        return byName.values().stream()
                .filter(adapter -> adapter.address().equals(address))
                .findFirst()
                .map(AdapterChanged::name);
    }

    /** Whether the address is that of one of this machine's adapters. */
    public boolean isLocal(DeviceAddress address) {
        return withAddress(address).isPresent();
    }

    public boolean isPowered(String adapter) {
        return find(adapter).filter(AdapterChanged::powered).isPresent();
    }

    /** Empty until an adapter has told it. */
    public Optional<BluezVersion> version() {
        return Optional.ofNullable(version);
    }

    public Discovery discovery(String adapter) {
        return discoveries.computeIfAbsent(adapter, name -> new Discovery(loop, name, bluez));
    }

    public void takeVersion(BusProperties adapter) {
        version = BluezVersion.of(adapter).orElse(version);
    }

    public void put(AdapterChanged adapter) {
        byName.put(adapter.name(), adapter);
    }

    public void remove(String adapter) {
        byName.remove(adapter);
        Optional.ofNullable(discoveries.remove(adapter)).ifPresent(Discovery::ended);
    }

    public void clear() {
        byName.clear();
    }
}
