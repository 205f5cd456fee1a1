package io.gattway.device;

import io.gattway.events.Payload;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.radio.Peer;
import io.gattway.radio.RadioEvent;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/** All devices by address, bounded in number, and the way of the radio's news to them. */
final class DeviceRegistry {

    private static final Set<DisconnectReason> NO_ADAPTER = EnumSet.of(DisconnectReason.ADAPTER_UNAVAILABLE);

    private final Context context;
    private final AdapterPool adapters;
    /** In the order of last use or news, so the first is the one to forget. */
    private final Map<DeviceAddress, Device> devices = new LinkedHashMap<>();

    private boolean closed;

    DeviceRegistry(Context context, AdapterPool adapters) {
        this.context = context;
        this.adapters = adapters;
    }

    List<Device> all() {
        return List.copyOf(devices.values());
    }

    Optional<Device> find(DeviceAddress address) {
        return Optional.ofNullable(devices.get(address));
    }

    DeviceAddress addressOf(String name) {
        return DeviceAddress.parse(name);
    }

    /** The device that a caller names, whether or not it has been heard yet. */
    Device named(String name) {
        if (closed) {
            throw Gateway.shuttingDown();
        }
        return obtain(addressOf(name))
                .orElseThrow(() -> ErrorCode.LIMIT_REACHED.because(
                        "%d devices are in use. Release some, or raise gattway.scan.max-devices."
                                .formatted(devices.size())));
    }

    Device known(String name) {
        DeviceAddress address = addressOf(name);
        adapters.requireStack();
        return find(address)
                .filter(Device::isKnown)
                .orElseThrow(() -> ErrorCode.DEVICE_NOT_FOUND.because(
                        "%s has not been heard. Scan with GET /api/v1/devices?scan=5s.".formatted(address)));
    }

    void close() {
        closed = true;
    }

    private Optional<Device> obtain(DeviceAddress address) {
        Device device = devices.remove(address);
        if (device == null) {
            if (!makeRoom()) {
                return Optional.empty();
            }
            device = new Device(context, adapters, address);
        }
        devices.put(address, device);
        return Optional.of(device);
    }

    private boolean makeRoom() {
        int limit = context.settings().scan().maxDevices();
        for (Iterator<Device> oldest = devices.values().iterator(); oldest.hasNext(); ) {
            Device device = oldest.next();
            if (!device.isDispensable()) {
                continue;
            }
            if (devices.size() < limit && device.isKnown()) {
                break;
            }
            oldest.remove();
        }
        return devices.size() < limit;
    }

    void handle(RadioEvent event) {
        if (event instanceof RadioEvent.Heard heard) {
            withDevice(heard.peer(), (adapter, device) -> heard(adapter, device, heard.report()));
        } else if (event instanceof RadioEvent.PeerChanged news) {
            withDevice(news.peer(), (adapter, device) -> device.peerChanged(adapter, news));
        } else if (event instanceof RadioEvent.PeerRemoved gone) {
            adapters.named(gone.peer().adapter())
                    .ifPresent(adapter -> find(gone.peer().address()).ifPresent(device -> device.forgottenBy(adapter)));
        } else if (event instanceof RadioEvent.AdapterChanged news) {
            adapters.adapterChanged(news);
            wakeHeldLinks();
        } else if (event instanceof RadioEvent.AdapterRemoved gone) {
            adapters.named(gone.name()).ifPresent(this::remove);
        } else if (event instanceof RadioEvent.StackUp) {
            adapters.stackChanged(null);
            all().stream()
                    .filter(Device::isLinkedAnywhere)
                    .forEach(device -> device.connection().adopt());
            wakeHeldLinks();
        } else if (event instanceof RadioEvent.StackDown down) {
            adapters.stackChanged(down.problem());
            List.copyOf(adapters.all()).forEach(this::remove);
        }
    }

    private void withDevice(Peer peer, BiConsumer<Adapter, Device> action) {
        adapters.named(peer.adapter())
                .ifPresent(adapter -> obtain(peer.address()).ifPresent(device -> action.accept(adapter, device)));
    }

    private void heard(Adapter adapter, Device device, Advertisement report) {
        adapter.scan().heard();
        context.telemetry().heard();
        device.heard(adapter, report);
        context.events()
                .publish(adapters.advertisements(), new Payload.Advertised(device.address(), adapter.name(), report));
    }

    private void remove(Adapter adapter) {
        devices.values().forEach(device -> device.forgottenBy(adapter));
        adapters.remove(adapter);
    }

    private void wakeHeldLinks() {
        if (adapters.problem().isEmpty()) {
            all().forEach(device -> device.connection().retryNow(NO_ADAPTER));
        }
    }
}
