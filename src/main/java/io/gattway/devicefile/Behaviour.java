package io.gattway.devicefile;

import io.gattway.gatt.Bytes;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one attribute acts.
 *
 * @param value what it holds at first
 * @param latency replaces the device's, for reads and writes of this attribute
 * @param encrypted whether it needs a paired link
 * @param readError the ATT error with which it refuses reads
 * @param writeError the ATT error with which it refuses writes
 */
public record Behaviour(
        Bytes value,
        @Nullable Duration latency,
        boolean encrypted,
        @Nullable Integer readError,
        @Nullable Integer writeError,
        @Nullable Cycle cycle,
        @Nullable Answer answer) {

    /** One that only holds a value. */
    public static Behaviour plain(Bytes value, boolean encrypted) {
        return new Behaviour(value, null, encrypted, null, null, null, null);
    }

    /** It takes these values in turn, and notifies each. */
    public record Cycle(Duration every, List<Bytes> values) {
        public Bytes valueAt(long round) {
            return values.get((int) (round % values.size()));
        }
    }

    /**
     * Each write makes a characteristic notify.
     *
     * @param from that characteristic's handle
     * @param value absent to echo what was written
     */
    public record Answer(int from, @Nullable Bytes value, Duration delay) {}
}
