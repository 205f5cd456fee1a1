package io.gattway.firmware;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import io.gattway.events.UpdateProblem;
import io.gattway.events.UpdateState;
import io.gattway.firmware.procedure.Protocol;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An update as clients see it. */
@Schema(name = "FirmwareUpdate", description = "An update that runs, or has ended.")
@JsonInclude(Include.NON_NULL)
public record UpdateView(
        @Schema(description = "Tells it from the device's other updates.")
        String id,

        Protocol protocol,
        UpdateState state,

        @Schema(description = "How many bytes of firmware the device has.")
        long bytesSent,

        long bytesTotal,
        @Schema(description = "That of the file.") Bytes sha256,
        Instant startedAt,
        @Nullable Instant endedAt,

        @Schema(description = "How often the upload has been interrupted.")
        int resumes,

        @Schema(description = "Where a Nordic device's bootloader is, or may have been left.") @Nullable
        DeviceAddress bootloader,

        @Schema(description = "What a person should know of an update that is done.") @Nullable
        String detail,

        @Nullable UpdateProblem problem) {

    /** One that was running when the gateway stopped. */
    UpdateView interrupted() {
        return state.hasEnded()
                ? this
                : new UpdateView(
                        id,
                        protocol,
                        UpdateState.FAILED,
                        bytesSent,
                        bytesTotal,
                        sha256,
                        startedAt,
                        null,
                        resumes,
                        bootloader,
                        null,
                        UpdateProblem.of(Update.gatewayStopped()));
    }
}
