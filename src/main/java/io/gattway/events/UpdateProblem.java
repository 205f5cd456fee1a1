package io.gattway.events;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.swagger.v3.oas.annotations.media.Schema;

/** Why a firmware update has failed, or cannot be made. */
@Schema(description = "A failure, with the `code` and `detail` that a problem document would have.")
public record UpdateProblem(
        @Schema(implementation = String.class) ErrorCode code, String detail) {

    public static UpdateProblem of(GattException failure) {
        return new UpdateProblem(failure.code(), failure.detail());
    }
}
