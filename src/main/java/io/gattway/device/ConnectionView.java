package io.gattway.device;

import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.LinkParameters;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Phy;
import io.gattway.radio.Controller;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A device's link as clients see it. */
@Schema(
        name = "Connection",
        examples =
                "{state: connected, adapter: hci0, mtu: 247, reason: null, held: true, rssi: -61, interval: 45, latency: 0, supervisionTimeout: 5000, phy: le-1m}")
public record ConnectionView(
        LinkState state,
        @Nullable String adapter,
        @Nullable Integer mtu,

        @Schema(description = "Why it is down or going down.") @Nullable
        DisconnectReason reason,

        @Schema(description = "Whether the link comes back by itself.")
        boolean held,

        @Schema(description = "In dBm, read now. This and the rest are null where they are not known.") @Nullable
        Integer rssi,

        @Schema(description = "In ms.") @Nullable Double interval,

        @Schema(description = "How many intervals the device may sleep through.") @Nullable
        Integer latency,

        @Schema(description = "In ms: the silence that ends the link.") @Nullable
        Integer supervisionTimeout,

        @Schema(description = "The one that the gateway sends on.") @Nullable
        Phy phy) {

    public ConnectionView(
            LinkState state,
            @Nullable String adapter,
            @Nullable Integer mtu,
            @Nullable DisconnectReason reason,
            boolean held) {
        this(state, adapter, mtu, reason, held, null, null, null, null, null);
    }

    /** The same with what the controller tells. */
    public ConnectionView with(Controller.Report report) {
        LinkParameters timing = report.parameters();
        return new ConnectionView(
                state,
                adapter,
                mtu,
                reason,
                held,
                report.rssi(),
                timing == null ? null : timing.intervalMillis(),
                timing == null ? null : timing.latency(),
                timing == null ? null : (int) timing.supervisionTimeout().toMillis(),
                report.phy());
    }
}
