package io.gattway.device;

import com.fasterxml.jackson.annotation.JsonInclude;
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

        @Schema(description = "In dBm: that of its link, or else when it was last heard.") @Nullable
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

        List<Watch> watch,

        @Schema(
                description =
                        "Its own steps for each new link. Only the scope `admin` sees more of a step than `op` and `path`.")
        @Nullable
        Routine setup,

        @Schema(description = "Whether the setup and watches of its profile run.")
        boolean useProfile,

        @Schema(description = "Whether it has a key for encrypted broadcasts. The key is never shown.")
        boolean hasKey,

        @Schema(description = "The maker and model, where a profile matches.") @Nullable
        String model,

        @Schema(description = "Whether it is sent to MQTT. If it is null, the gateway's settings decide.") @Nullable
        Boolean publish,

        @Schema(description = "What each new link is asked to be like.") @Nullable
        LinkRequest connection,

        @Schema(description = "In a fleet, the gateway from which the other fields come.") @Nullable
        String gateway,

        @Schema(
                description =
                        "In a fleet, the gateways that have it in range: the one with its link, and then by signal.")
        @Nullable
        List<Hearer> heardBy,

        @Schema(
                description =
                        "The latest decoded values that it has notified, or that a watch or a setup has read. They are 16 at most, oldest first, and outlast the link.")
        List<LatestValue> values,

        @Schema(
                description =
                        "Those of `decoded` by field, if a profile describes its broadcasts. A field that it lacks then has no unit.")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable
        Map<String, String> units) {

    public DeviceView(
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
        this(
                address,
                name,
                alias,
                rssi,
                state,
                paired,
                adapter,
                lastSeen,
                advertisement,
                company,
                decoded,
                keepConnected,
                pinnedAdapter,
                watch,
                null,
                false,
                false,
                null,
                null,
                null,
                null,
                null,
                List.of(),
                null);
    }

    /** The same, but as JSON it has its steps whole, with any password in them. */
    public DeviceView revealed() {
        return setup == null && watch.isEmpty()
                ? this
                : with(
                        watch.stream().map(Watch::revealed).toList(),
                        setup == null ? null : setup.revealed(),
                        gateway,
                        heardBy);
    }

    /** The same, as this gateway of a fleet shows it. */
    public DeviceView inFleet(String shownBy, List<Hearer> hearers) {
        return with(watch, setup, shownBy, hearers);
    }

    private DeviceView with(
            List<Watch> watches, @Nullable Routine steps, @Nullable String shownBy, @Nullable List<Hearer> hearers) {
        return new DeviceView(
                address,
                name,
                alias,
                rssi,
                state,
                paired,
                adapter,
                lastSeen,
                advertisement,
                company,
                decoded,
                keepConnected,
                pinnedAdapter,
                watches,
                steps,
                useProfile,
                hasKey,
                model,
                publish,
                connection,
                shownBy,
                hearers,
                values,
                units);
    }
}
