package io.gattway.device;

import static java.time.Duration.ofMillis;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.GattException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * An attribute to follow with no client present.
 *
 * @param every the time between reads; absent to stay subscribed instead
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Watch(AttributePath path, @Nullable Duration every) {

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
