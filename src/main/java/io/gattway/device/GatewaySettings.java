package io.gattway.device;

import io.gattway.events.StreamSettings;
import java.util.List;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * All that the device manager can be told.
 *
 * @param adapters the adapters to own, by name or address; empty for all
 */
public record GatewaySettings(
        @DefaultValue List<String> adapters,
        @DefaultValue LinkSettings links,
        @DefaultValue QueueSettings queue,
        @DefaultValue ScanSettings scan,
        @DefaultValue StreamSettings streams) {}
