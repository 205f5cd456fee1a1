package io.gattway.mqtt.state;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.mqtt.broker.RateLimit;
import io.gattway.mqtt.state.PublishedStore.Published;
import io.gattway.mqtt.state.PublishedStore.Remembered;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Keeps the published devices in the store, seldom enough for an SD card. Once it has started, use it on the loop. */
public final class Saver {

    /** A crowd that is heard at once is saved at once. */
    private static final Duration DELAY = ofSeconds(1);

    private static final Duration INTERVAL = ofMinutes(1);
    private static final int BURST = 10;

    private final PublishedStore store;
    private final String gatewayId;
    private final RateLimit rate;
    private final Alarm next;

    /** Gives what was loaded, until the start. */
    private Supplier<Published> current;

    /** It reads the store, and fails if that cannot be used. */
    public Saver(Loop loop, PublishedStore store) {
        Published stored = store.load().orElseGet(() -> {
            String id = HexFormat.of().toHexDigits(loop.random().nextLong()).substring(4);
            var fresh = new Published(id, Map.of(), Set.of());
            store.save(fresh);
            return fresh;
        });
        this.store = store;
        this.gatewayId = stored.gatewayId();
        this.rate = new RateLimit(loop, INTERVAL, BURST);
        this.next = new Alarm(loop);
        this.current = () -> stored;
    }

    public String gatewayId() {
        return gatewayId;
    }

    /** Gives what was stored. From now on these are saved, as they then are. */
    Published start(Map<DeviceAddress, PublishedDevice> devices, Supplier<Set<DeviceAddress>> removed) {
        Published stored = current.get();
        current = () -> {
            Map<DeviceAddress, Remembered> all = new HashMap<>();
            devices.forEach((address, device) -> all.put(address, device.toRemember()));
            return new Published(gatewayId, all, Set.copyOf(removed.get()));
        };
        return stored;
    }

    void saveSoon() {
        if (!next.isSet()) {
            next.set(DELAY.plus(rate.untilNextTurn()), () -> {
                rate.takeTurn();
                saveNow();
            });
        }
    }

    void saveNow() {
        next.cancel();
        store.save(current.get());
    }
}
