package io.gattway.device;

import static java.time.Duration.ofSeconds;

import io.gattway.gatt.GattException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What any call that needs a link can be told.
 *
 * @param timeout bounds the whole call, with finding, connecting and queueing
 * @param layout if given, the call fails and touches nothing unless the table has this fingerprint
 */
public record CallOptions(
        Duration timeout, Priority priority, @Nullable String layout) {

    public static final Duration MAX_TIMEOUT = Duration.ofHours(1);
    public static final CallOptions DEFAULT = new CallOptions(ofSeconds(30), Priority.NORMAL, null);

    public CallOptions {
        if (timeout.toMillis() < 1 || timeout.compareTo(MAX_TIMEOUT) > 0) {
            throw GattException.invalid("timeout must be from 1ms to 1h.");
        }
    }

    public CallOptions withTimeout(Duration other) {
        return new CallOptions(other, priority, layout);
    }

    public CallOptions withPriority(Priority other) {
        return new CallOptions(timeout, other, layout);
    }

    public CallOptions withLayout(String other) {
        return new CallOptions(timeout, priority, other);
    }
}
