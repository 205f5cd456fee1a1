package io.gattway;

import io.gattway.access.AccessSettings;
import io.gattway.device.DeclaredDevice;
import io.gattway.device.GatewaySettings;
import io.gattway.device.LinkSettings;
import io.gattway.device.PairingSettings;
import io.gattway.device.PresenceSettings;
import io.gattway.device.QueueSettings;
import io.gattway.device.ReadingSettings;
import io.gattway.device.ScanSettings;
import io.gattway.events.StreamSettings;
import io.gattway.memory.MemorySettings;
import io.gattway.radio.bluez.AgentSettings;
import io.gattway.web.HttpSettings;
import java.nio.file.Path;
import java.util.List;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Everything under {@code gattway}.
 *
 * @param bus the address of the D-Bus that BlueZ is on
 * @param dataDir where stored settings live
 * @param adapters the adapters to own, by name or address; empty for all
 */
record Settings(
        @DefaultValue("bluez") RadioKind radio,
        String bus,
        Path dataDir,
        @DefaultValue List<String> adapters,
        @DefaultValue List<DeclaredDevice> devices,
        @DefaultValue List<AccessSettings.Token> tokens,
        @DefaultValue AccessSettings.Jwt jwt,
        @DefaultValue List<String> allowedOrigins,
        @DefaultValue List<String> allowedHosts,
        @DefaultValue("false") boolean allowUnauthenticatedNetworkAccess,
        @DefaultValue List<String> profiles,
        @DefaultValue List<String> plugins,
        @DefaultValue PresenceSettings presence,
        @DefaultValue ReadingSettings readings,
        @DefaultValue Simulator simulator,
        @DefaultValue PairingSettings pairing,
        @DefaultValue AgentSettings agent,
        @DefaultValue LinkSettings links,
        @DefaultValue QueueSettings queue,
        @DefaultValue ScanSettings scan,
        @DefaultValue StreamSettings streams,
        @DefaultValue HttpSettings http,
        @DefaultValue MemorySettings memory) {

    enum RadioKind {
        BLUEZ,
        SIMULATED
    }

    /**
     * Settings under {@code gattway.simulator}.
     *
     * @param devices device files, or directories of them; empty for the demo's
     * @param maxLinks the most links that each adapter's controller takes; 0 for no limit
     */
    record Simulator(
            @DefaultValue List<String> devices,
            @DefaultValue("1") int adapters,
            @DefaultValue("0") int maxLinks) {}

    AccessSettings access() {
        return new AccessSettings(tokens, jwt, allowedOrigins, allowedHosts);
    }

    GatewaySettings gateway() {
        return new GatewaySettings(adapters, devices, links, queue, scan, pairing, presence, readings, streams);
    }
}
