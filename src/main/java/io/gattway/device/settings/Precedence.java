package io.gattway.device.settings;

import io.gattway.device.DeviceConfig;
import io.gattway.device.DeviceSettings;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How the settings of one device from two sources go together. */
final class Precedence {

    private static final List<Map.Entry<String, Function<DeviceConfig, @Nullable Object>>> PARTS = List.of(
            Map.entry("alias", config -> config.settings().alias()),
            Map.entry("keepConnected", config -> config.settings().keepConnected()),
            Map.entry("adapter", config -> config.settings().adapter()),
            Map.entry("watch", config -> config.settings().watch()),
            Map.entry("setup", DeviceConfig::setup),
            Map.entry("useProfile", DeviceConfig::useProfile),
            Map.entry("key", DeviceConfig::key),
            Map.entry("publish", DeviceConfig::publish),
            Map.entry("connection", DeviceConfig::connection));

    private Precedence() {}

    /** The first settings, with the second's where they have none. */
    static DeviceConfig over(DeviceConfig first, DeviceConfig second) {
        if (first.equals(DeviceConfig.NONE)) {
            return second;
        }
        return new DeviceConfig(
                over(first.settings(), second.settings()),
                first.setup() != null ? first.setup() : second.setup(),
                first.useProfile() != null ? first.useProfile() : second.useProfile(),
                first.key() != null ? first.key() : second.key(),
                first.publish() != null ? first.publish() : second.publish(),
                first.connection() != null ? first.connection() : second.connection());
    }

    private static DeviceSettings over(DeviceSettings first, DeviceSettings second) {
        return new DeviceSettings(
                first.alias() != null ? first.alias() : second.alias(),
                first.keepConnected() != null ? first.keepConnected() : second.keepConnected(),
                first.adapter() != null ? first.adapter() : second.adapter(),
                first.watch() != null ? first.watch() : second.watch());
    }

    /** The name of a part that is declared and that the change would make different. */
    static Optional<String> contradiction(DeviceConfig declared, DeviceConfig before, DeviceConfig after) {
        return PARTS.stream()
                .filter(part -> {
                    Object fixed = part.getValue().apply(declared);
                    Object wanted = part.getValue().apply(after);
                    return fixed != null
                            && !fixed.equals(wanted)
                            && !Objects.equals(wanted, part.getValue().apply(before));
                })
                .map(Map.Entry::getKey)
                .findFirst();
    }
}
