package io.gattway.device;

import io.gattway.device.adapter.AdapterPool;
import io.gattway.device.link.OwnershipSource;
import io.gattway.device.registry.Device;
import io.gattway.device.registry.DeviceRegistry;
import io.gattway.device.settings.SettingsApplier;
import io.gattway.device.settings.SettingsIndex;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.radio.Peer;
import io.gattway.radio.Radio;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a fleet may see of the gateway's links, and do to them. Use it on the loop. It is not offered to users. */
public final class LinkControl {

    /** What is wanted of a device's link, and whether it stands. It is usable once it has a table. {@code running} means a call or an update. */
    public record Status(
            boolean atRest, boolean wanted, boolean linked, boolean usable, boolean running, boolean heldByClient) {
        static final Status UNUSED = new Status(true, false, false, false, false, false);
    }

    private final Radio radio;
    private final AdapterPool adapters;
    private final DeviceRegistry registry;
    private final OwnershipSource ownership;
    private @Nullable SettingsIndex lastIndex;
    private Set<DeviceAddress> attended = Set.of();

    LinkControl(Radio radio, AdapterPool adapters, DeviceRegistry registry, OwnershipSource ownership) {
        this.radio = radio;
        this.adapters = adapters;
        this.registry = registry;
        this.ownership = ownership;
    }

    /** Call it before the gateway starts. */
    public void decideBy(LinkOwnership owner) {
        ownership.use(owner);
    }

    /** The device's watches start here. */
    public void gained(DeviceAddress address, boolean heldByClient) {
        if (!registry.isClosed()) {
            registry.obtain(address).ifPresent(device -> {
                device.ownerChanged(registry.settings());
                if (heldByClient) {
                    device.client().holdForClient();
                }
            });
        }
    }

    /** Its watches and its link end here, and the calls that wait for it fail with the cause. */
    public void lost(DeviceAddress address, GattException cause) {
        registry.find(address).ifPresent(device -> {
            device.ownerChanged(registry.settings());
            device.clientIfMade().ifPresent(client -> client.giveUp(cause));
        });
    }

    public Status statusOf(DeviceAddress address) {
        return registry.find(address)
                .flatMap(Device::clientIfMade)
                .map(client -> new Status(
                        client.connection().isAtRest(),
                        client.connection().isWanted(),
                        client.connection().via().isPresent(),
                        client.connection().session().isPresent(),
                        client.queue().isRunning() || client.isReserved(),
                        client.isHeldByClient()))
                .orElse(Status.UNUSED);
    }

    /** Empty if the gateway could not even try, as it is stopping or has no adapter that it may use. */
    public Optional<LinkProspect> prospectOf(DeviceAddress address) {
        if (registry.isClosed() || adapters.problem().isPresent()) {
            return Optional.empty();
        }
        return registry.find(address).map(Device::prospect).orElse(Optional.of(LinkProspect.unheard(false, false)));
    }

    /** The devices whose settings call for work with no client present. */
    public Set<DeviceAddress> attended() {
        SettingsIndex index = registry.settings().index();
        if (!index.equals(lastIndex)) {
            lastIndex = index;
            attended = index.devices().stream()
                    .filter(device -> SettingsApplier.isUnattended(index.of(device)))
                    .collect(Collectors.toUnmodifiableSet());
        }
        return attended;
    }

    /** Has the links that the gateway opens to these devices ended if it is killed, so that another can take over. */
    public void endAtDeath(Set<DeviceAddress> devices) {
        radio.endAtDeath(devices.stream()
                .flatMap(address -> registry.find(address).stream())
                .filter(device ->
                        !device.isAtRest() && !device.client().connection().isShared())
                .flatMap(device -> device.sightings()
                        .eligible()
                        .map(via -> new Peer(via.adapter().name(), device.address())))
                .collect(Collectors.toUnmodifiableSet()));
    }

    /** That of the last table that the device had here. */
    public Optional<String> layoutOf(DeviceAddress address) {
        return registry.find(address).flatMap(device -> device.tables().last()).map(AttributeTable::layout);
    }

    public DeviceAddress identityOf(DeviceAddress address) {
        return registry.identityOf(address);
    }
}
