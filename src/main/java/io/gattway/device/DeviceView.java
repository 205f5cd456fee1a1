package io.gattway.device;

import io.gattway.codec.AssignedNames;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.LinkState;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A device as clients see it.
 *
 * @param adapter the one that has its link, or else the one that would get it
 * @param decoded the latest of each field that it has broadcast
 * @param pinnedAdapter the name or address of the only adapter that it may use
 */
public record DeviceView(
        DeviceAddress address,
        @Nullable String name,
        @Nullable String alias,
        @Nullable Integer rssi,
        LinkState state,
        boolean paired,
        @Nullable String adapter,
        @Nullable Instant lastSeen,
        @Nullable Advertisement advertisement,
        @Nullable String company,
        @Nullable Map<String, Object> decoded,
        boolean keepConnected,
        @Nullable String pinnedAdapter,
        List<Watch> watch) {

    static DeviceView of(Device device, @Nullable String adapter, @Nullable Instant lastSeen) {
        DeviceSettings settings = device.keeper().settings();
        Optional<Advertisement> heard = device.broadcasts().latest();
        return new DeviceView(
                device.address(),
                device.subject().name(),
                settings.alias(),
                heard.map(Advertisement::rssi).orElse(null),
                device.state(),
                device.sightings().isPaired(),
                adapter,
                lastSeen,
                heard.orElse(null),
                heard.map(AssignedNames::companyIn).orElse(null),
                device.broadcasts().decoded(),
                Objects.requireNonNullElse(settings.keepConnected(), false),
                settings.adapter(),
                Objects.requireNonNullElse(settings.watch(), List.of()));
    }
}
