package io.gattway.device;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.LinkState;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A device as clients see it. */
@Schema(name = "Device")
public record DeviceView(
        DeviceAddress address,

        @Schema(description = "Chosen by the device, so untrusted.") @Nullable
        String name,

        @Nullable String alias,

        @Schema(description = "In dBm, when last heard.") @Nullable
        Integer rssi,

        LinkState state,
        boolean paired,

        @Schema(description = "The one that has its link, or else the one that would get it.") @Nullable
        String adapter,

        @Nullable Instant lastSeen,
        @Nullable Advertisement advertisement,

        @Schema(description = "The owner of its company id, if that is a common one.") @Nullable
        String company,

        @Schema(description = "The latest of each field that it has broadcast.") @Nullable
        Map<String, Object> decoded,

        boolean keepConnected,

        @Schema(description = "The only adapter that it may use. PATCH stores its address.") @Nullable
        String pinnedAdapter,

        List<Watch> watch) {}
