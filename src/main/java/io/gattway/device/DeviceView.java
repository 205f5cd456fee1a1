package io.gattway.device;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.LinkState;
import java.time.Instant;
import java.util.List;
import java.util.Map;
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
        List<Watch> watch) {}
