package io.gattway.device.settings;

import io.gattway.device.DeviceSettings;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How the settings of one device from two sources go together. */
final class Precedence {

    private static final List<Map.Entry<String, Function<DeviceSettings, @Nullable Object>>> PARTS = List.of(
            Map.entry("alias", DeviceSettings::alias),
            Map.entry("keepConnected", DeviceSettings::keepConnected),
            Map.entry("adapter", DeviceSettings::adapter),
            Map.entry("watch", DeviceSettings::watch));

    private Precedence() {}

    /** The first settings, with the second's where they have none. */
    static DeviceSettings over(DeviceSettings first, DeviceSettings second) {
        if (first.equals(DeviceSettings.NONE)) {
            return second;
        }
        return new DeviceSettings(
                first.alias() != null ? first.alias() : second.alias(),
                first.keepConnected() != null ? first.keepConnected() : second.keepConnected(),
                first.adapter() != null ? first.adapter() : second.adapter(),
                first.watch() != null ? first.watch() : second.watch());
    }

    /** The name of a part that is declared and that the change would make different. */
    static Optional<String> contradiction(DeviceSettings declared, DeviceSettings before, DeviceSettings after) {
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
