package io.gattway.device;

import io.gattway.codec.Meaning;
import io.gattway.gatt.Advertisement;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What one device has broadcast, and what follows from it. */
final class Broadcasts {

    private static final int MAX_FIELDS = 64;

    private final Device device;
    private final Presence presence;
    /** Some sensors send their fields in turns, so each is kept until a newer one comes. */
    private Map<String, Object> decoded = Map.of();

    private @Nullable Advertisement latest;

    Broadcasts(Device device, Presence presence) {
        this.device = device;
        this.presence = presence;
    }

    /** Gives the meaning of this report alone. */
    Meaning heard(String adapter, Advertisement report) {
        latest = latest == null ? report : latest.updatedBy(report);
        presence.heard(adapter, report.rssi());
        Meaning meaning = device.context().codec().decode(device.subject(), report);
        device.readings().record("advertisement", meaning);
        if (meaning.decoded() != null) {
            if (decoded.isEmpty() || decoded.size() > MAX_FIELDS) {
                decoded = new LinkedHashMap<>();
            }
            decoded.putAll(meaning.decoded());
        }
        return meaning;
    }

    Optional<Advertisement> latest() {
        return Optional.ofNullable(latest);
    }

    @Nullable
    Map<String, Object> decoded() {
        return decoded.isEmpty() ? null : new LinkedHashMap<>(decoded);
    }

    void end() {
        presence.end();
    }
}
