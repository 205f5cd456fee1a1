package io.gattway.device;

import io.gattway.events.StreamSettings;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.boot.context.properties.bind.ConstructorBinding;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * All that the device manager can be told.
 *
 * @param adapters the adapters to own, by name or address; empty for all
 */
public record GatewaySettings(
        @DefaultValue List<String> adapters,
        @DefaultValue List<DeclaredDevice> devices,
        @DefaultValue LinkSettings links,
        @DefaultValue QueueSettings queue,
        @DefaultValue ScanSettings scan,
        @DefaultValue PairingSettings pairing,
        @DefaultValue PresenceSettings presence,
        @DefaultValue ReadingSettings readings,
        @DefaultValue StreamSettings streams,
        @DefaultValue ControlSettings control) {

    @ConstructorBinding
    public GatewaySettings {}

    /** With no link control. */
    public GatewaySettings(
            List<String> adapters,
            List<DeclaredDevice> devices,
            LinkSettings links,
            QueueSettings queue,
            ScanSettings scan,
            PairingSettings pairing,
            PresenceSettings presence,
            ReadingSettings readings,
            StreamSettings streams) {
        this(adapters, devices, links, queue, scan, pairing, presence, readings, streams, ControlSettings.OFF);
    }

    Map<DeviceAddress, DeviceConfig> declaredDevices() {
        Map<DeviceAddress, DeviceConfig> declared = new HashMap<>();
        for (int i = 0; i < devices.size(); i++) {
            try {
                DeviceAddress address =
                        DeclaredDevice.parseAddress(devices.get(i).address());
                if (declared.put(address, devices.get(i).config()) != null) {
                    throw GattException.invalid(address + " is declared twice.");
                }
            } catch (GattException e) {
                throw e.at("gattway.devices[" + i + "]");
            }
        }
        return declared;
    }
}
