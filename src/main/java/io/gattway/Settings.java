package io.gattway;

import io.gattway.access.AccessSettings;
import io.gattway.device.ControlSettings;
import io.gattway.device.DeclaredDevice;
import io.gattway.device.GatewaySettings;
import io.gattway.device.LinkSettings;
import io.gattway.device.PairingSettings;
import io.gattway.device.PresenceSettings;
import io.gattway.device.QueueSettings;
import io.gattway.device.ReadingSettings;
import io.gattway.device.ScanSettings;
import io.gattway.events.StreamSettings;
import io.gattway.firmware.FirmwareSettings;
import io.gattway.fleet.FleetSettings;
import io.gattway.memory.MemorySettings;
import io.gattway.mqtt.MqttSettings;
import io.gattway.radio.bluez.AgentSettings;
import io.gattway.web.HttpSettings;
import java.nio.file.Path;
import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.NestedConfigurationProperty;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Everything under {@code gattway}. The build turns these comments, and those of the parts, into the metadata that
 * IDEs show.
 *
 * @param radio Where the devices are: behind BlueZ, or in the simulator.
 * @param bus Address of the D-Bus that BlueZ is on, or several with semicolons between them.
 * @param dataDir Directory for stored settings and hosted peripherals.
 * @param adapters Adapters to own, by name or address. If it is empty, all are owned.
 * @param devices Settings of single devices. Each has an address, and may have alias, keep-connected, adapter,
 *     key or bthome-key, use-profile, publish, setup and watch, whose items have a path or steps and may have every and force.
 *     Its connection may have preset, interval, latency, supervision-timeout, phy and boost.
 * @param tokens Bearer tokens. Each has a scope and a secret or secret-file, and may have a name and devices. Once
 *     there is one, every caller needs one.
 * @param allowedOrigins Other sites whose pages may call the gateway, such as https://example.org:8443.
 * @param allowedHosts Names under which the gateway may be called, besides localhost and plain addresses.
 * @param allowUnauthenticatedNetworkAccess Whether the gateway may listen beyond loopback with no tokens.
 * @param profiles Profiles that decode your own devices: YAML files, or directories of them.
 * @param plugins Plug-ins and their libraries: jars, or directories of them.
 */
@ConfigurationProperties("gattway")
record Settings(
        @DefaultValue("bluez") RadioKind radio,
        String bus,
        Path dataDir,
        @DefaultValue List<String> adapters,
        @DefaultValue List<DeclaredDevice> devices,
        @DefaultValue List<AccessSettings.Token> tokens,
        @DefaultValue @NestedConfigurationProperty AccessSettings.Jwt jwt,
        @DefaultValue List<String> allowedOrigins,
        @DefaultValue List<String> allowedHosts,
        @DefaultValue("false") boolean allowUnauthenticatedNetworkAccess,
        @DefaultValue List<String> profiles,
        @DefaultValue List<String> plugins,
        @DefaultValue @NestedConfigurationProperty PresenceSettings presence,
        @DefaultValue @NestedConfigurationProperty ReadingSettings readings,
        @DefaultValue Simulator simulator,
        @DefaultValue @NestedConfigurationProperty PairingSettings pairing,
        @DefaultValue @NestedConfigurationProperty AgentSettings agent,
        @DefaultValue @NestedConfigurationProperty LinkSettings links,
        @DefaultValue @NestedConfigurationProperty ControlSettings control,
        @DefaultValue @NestedConfigurationProperty QueueSettings queue,
        @DefaultValue @NestedConfigurationProperty ScanSettings scan,
        @DefaultValue @NestedConfigurationProperty StreamSettings streams,
        @DefaultValue @NestedConfigurationProperty HttpSettings http,
        @DefaultValue @NestedConfigurationProperty MemorySettings memory,
        @DefaultValue @NestedConfigurationProperty MqttSettings mqtt,
        @DefaultValue @NestedConfigurationProperty FleetSettings fleet,
        @DefaultValue @NestedConfigurationProperty FirmwareSettings firmware) {

    enum RadioKind {
        BLUEZ,
        SIMULATED
    }

    /**
     * Settings under {@code gattway.simulator}.
     *
     * @param devices Device files, or directories of them. If it is empty, the demo's devices are served.
     * @param adapters Number of simulated adapters.
     * @param maxLinks Most links that each adapter's controller takes, or 0 for no limit.
     */
    record Simulator(
            @DefaultValue List<String> devices,
            @DefaultValue("1") int adapters,
            @DefaultValue("0") int maxLinks) {}

    AccessSettings access() {
        return new AccessSettings(tokens, jwt, allowedOrigins, allowedHosts);
    }

    GatewaySettings gateway() {
        return new GatewaySettings(
                adapters, devices, links, queue, scan, pairing, presence, readings, streams, control);
    }
}
