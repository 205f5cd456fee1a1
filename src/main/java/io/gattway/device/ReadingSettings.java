package io.gattway.device;

import java.time.Duration;
import java.util.List;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Settings under {@code gattway.readings}.
 *
 * @param devices Addresses and aliases whose decoded values become metrics.
 * @param staleAfter How long a reading stays without a newer one.
 */
public record ReadingSettings(
        @DefaultValue List<String> devices,
        @DefaultValue("15m") Duration staleAfter) {

    public ReadingSettings {
        DeclaredDevice.requireAddressesOrAliases(devices);
    }
}
