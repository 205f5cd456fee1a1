package io.gattway.device;

import io.gattway.gatt.DeviceAddress;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An adapter as clients see it. */
@Schema(
        name = "Adapter",
        examples =
                "{name: hci0, address: '00:1A:7D:DA:71:13', powered: true, scanning: false, connections: 1, fault: null, simulated: false}")
public record AdapterView(
        String name,
        DeviceAddress address,
        boolean powered,
        boolean scanning,
        int connections,

        @Schema(description = "Why it cannot scan.") @Nullable
        String fault,

        @Schema(description = "Whether it and its devices are made up.")
        boolean simulated) {}
