package io.gattway.mqtt.state;

import io.gattway.gatt.DeviceAddress;
import java.util.Map;
import java.util.Optional;

/** What the bridge remembers from one run to the next. Loading may block, and saving does not. */
public interface PublishedStore {

    enum Standing {
        AWAKE,
        /** It sends only when something happens. */
        SLEEPS,
        /** It is no longer published, and the broker has yet to be told. */
        REMOVED
    }

    /** {@code gatewayId} tells this gateway from others on the broker. */
    record Published(String gatewayId, Map<DeviceAddress, Standing> devices) {}

    Optional<Published> load();

    /** Best effort, as all of it is learnt again. */
    void save(Published published);
}
