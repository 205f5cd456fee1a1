package io.gattway.device;

import io.gattway.device.adapter.AdapterPool;
import io.gattway.device.registry.Device;
import io.gattway.device.registry.DeviceRegistry;
import io.gattway.gatt.DeviceAddress;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/** What a {@link DeviceObserver} may use of the gateway. Use it on the loop. It is not offered to users. */
public final class DeviceObservation {

    private final AdapterPool adapters;
    private final DeviceRegistry registry;

    DeviceObservation(AdapterPool adapters, DeviceRegistry registry) {
        this.adapters = adapters;
        this.registry = registry;
    }

    /** Adds an observer, for as long as the gateway runs. */
    public void start(DeviceObserver observer) {
        registry.observeWith(observer);
    }

    /** The device, whether or not it has been heard. Empty if the list of devices is full. */
    public Optional<ObservedDevice> device(DeviceAddress address) {
        return registry.obtain(address).map(ObservedDevice.class::cast);
    }

    public Optional<ObservedDevice> find(DeviceAddress address) {
        return registry.find(address).map(ObservedDevice.class::cast);
    }

    /** Whether it is in the gateway's list of devices. */
    public boolean isListed(DeviceAddress address) {
        return registry.find(address).filter(Device::isKnown).isPresent();
    }

    public Optional<Reception> receptionOf(DeviceAddress address) {
        return registry.find(address).flatMap(Device::reception);
    }

    public List<Reception> receptions() {
        return registry.all().stream()
                .flatMap(device -> device.reception().stream())
                .toList();
    }

    public Set<DeviceAddress> devicesWithSettings() {
        return registry.settings().index().devices();
    }

    public DeviceConfig settingsOf(DeviceAddress device) {
        return registry.settings().index().of(device);
    }

    /** The address that pairing has revealed behind this one, or else the same. */
    public DeviceAddress identityOf(DeviceAddress address) {
        return registry.identityOf(address);
    }

    /** The private address that the device had before pairing, if any. */
    public @Nullable DeviceAddress formerAddressOf(DeviceAddress device) {
        return registry.settings().index().formerAddressOf(device);
    }

    /** The adapters scan until the result is disposed. */
    public Disposable scan() {
        return adapters.scanUsers().take();
    }
}
