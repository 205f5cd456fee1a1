package io.gattway.mqtt.state;

import io.gattway.codec.field.FieldInfo;
import io.gattway.gatt.DeviceAddress;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the bridge remembers from one run to the next. Loading may block, and saving does not. */
public interface PublishedStore {

    /**
     * All of it.
     *
     * @param gatewayId tells this gateway from others on the broker
     * @param removed those that are no longer published, of which the broker has yet to be told
     */
    record Published(String gatewayId, Map<DeviceAddress, Remembered> devices, Set<DeviceAddress> removed) {}

    /**
     * One device. A door may not speak for days, and would be unknown for so long after each restart.
     *
     * @param triggered whether it has said that it sends only when something happens
     * @param at when it was last heard
     */
    record Remembered(
            @Nullable String name,
            boolean triggered,
            @Nullable Instant at,
            @Nullable Instant measuredAt,
            List<LastValue> fields) {}

    /** {@code origin} is as in a report. An event has no value. */
    record LastValue(
            FieldInfo field, String origin, @Nullable Object value) {}

    Optional<Published> load();

    /** Best effort, as all of it is learnt again. */
    void save(Published published);
}
