package io.gattway.device;

import static java.time.Duration.ofSeconds;

import io.gattway.gatt.GattException;
import io.gattway.memory.Claim;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What any call that needs a link can be told.
 *
 * @param timeout bounds the whole call, with finding, connecting and queueing
 * @param layout if given, the call fails and touches nothing unless the table has this fingerprint
 * @param memory what the call holds and collects counts against this
 */
public record CallOptions(
        Duration timeout, Priority priority, @Nullable String layout, Claim memory) {

    public static final Duration MAX_TIMEOUT = Duration.ofHours(1);
    public static final CallOptions DEFAULT = new CallOptions(ofSeconds(30), Priority.NORMAL, null);

    public CallOptions {
        if (timeout.toMillis() < 1 || timeout.compareTo(MAX_TIMEOUT) > 0) {
            throw GattException.invalid("timeout must be from 1ms to 1h.");
        }
    }

    public CallOptions(Duration timeout, Priority priority, @Nullable String layout) {
        this(timeout, priority, layout, Claim.UNCOUNTED);
    }

    public CallOptions withTimeout(Duration other) {
        return new CallOptions(other, priority, layout, memory);
    }

    public CallOptions withPriority(Priority other) {
        return new CallOptions(timeout, other, layout, memory);
    }

    public CallOptions withLayout(String other) {
        return new CallOptions(timeout, priority, other, memory);
    }

    public CallOptions withMemory(Claim other) {
        return new CallOptions(timeout, priority, layout, other);
    }
}
