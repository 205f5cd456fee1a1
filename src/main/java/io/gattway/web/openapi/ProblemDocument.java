package io.gattway.web.openapi;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gattway.device.Result;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Outcome;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The members that a problem can have. Those after the detail are the failure's facts. */
@Schema(name = "Problem", description = "An RFC 9457 problem.")
@JsonInclude(JsonInclude.Include.NON_NULL)
record ProblemDocument(
        String type,
        String title,
        int status,
        ErrorCode code,
        @Schema(description = "The cause, and what to do.") String detail,
        @Nullable Outcome outcome,

        @Schema(description = "The device's ATT error.") @Nullable
        Integer attCode,

        @Schema(description = "The paths of the attributes with that UUID.") @Nullable
        List<String> candidates,

        @Schema(description = "The characteristic's properties.") @Nullable
        List<String> properties,

        @Schema(description = "The present layout.") @Nullable
        String layout,

        @Schema(description = "How much of a chunked write went out.") @Nullable
        Integer bytesSent,

        @Schema(description = "The limit that was passed, for a hosted peripheral.") @Nullable
        Integer limit,

        @Schema(description = "The batch step, from 0, that failed.") @Nullable
        Integer step,

        @Schema(description = "The results of the batch steps that ran.") @Nullable
        List<Result> results,

        @Schema(description = "The device seems to have lost the keys of its bond.") @Nullable
        Boolean staleBond) {}
