package io.gattway.device;

import static java.time.Duration.ofMillis;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.GattException;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

@Schema(
        name = "Watch",
        description = "An attribute that is followed with no client present.",
        additionalProperties = Schema.AdditionalPropertiesValue.FALSE)
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Watch(
        @Schema(description = "The part after the device. A full path is taken too.")
        AttributePath path,

        @Schema(
                description =
                        "The time between reads, from 100ms to 8760h. Without it the characteristic stays subscribed.")
        @Nullable
        Duration every) {

    private static final Duration MIN_INTERVAL = ofMillis(100);

    public Watch {
        if (path.characteristic() == null || (every == null && path.descriptor() != null)) {
            throw GattException.invalid(path + " is not a characteristic.");
        }
        if (every != null && every.compareTo(MIN_INTERVAL) < 0) {
            throw GattException.invalid("every must be at least 100ms.");
        }
    }
}
