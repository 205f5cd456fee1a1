package io.gattway.publishing;

import io.gattway.device.DeviceObservation;
import io.gattway.gatt.DeviceAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** A setting that names devices by address or alias, whichever they are now. Use it on the loop. */
public final class DeviceList {

    private final DeviceObservation gateway;
    private final Set<DeviceAddress> addresses = new HashSet<>();
    private final Set<String> aliases = new HashSet<>();

    public DeviceList(DeviceObservation gateway, List<String> names) {
        this.gateway = gateway;
        names.forEach(name -> DeviceAddress.tryParse(name)
                .ifPresentOrElse(addresses::add, () -> aliases.add(name.toLowerCase(Locale.ROOT))));
    }

    public boolean contains(DeviceAddress device) {
        String alias =
                aliases.isEmpty() ? null : gateway.settingsOf(device).settings().alias();
        return addresses.contains(device)
                || addresses.contains(gateway.formerAddressOf(device))
                || (alias != null && aliases.contains(alias.toLowerCase(Locale.ROOT)));
    }

    public Stream<DeviceAddress> byAddress() {
        return addresses.stream().map(gateway::identityOf);
    }
}
