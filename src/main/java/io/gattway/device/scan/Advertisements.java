package io.gattway.device.scan;

import io.gattway.codec.Meaning;
import io.gattway.gatt.Advertisement;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What one device has broadcast. */
public final class Advertisements {

    private static final int MAX_FIELDS = 64;

    private @Nullable Advertisement latest;

    /** Some sensors send their fields in turns, so each is kept until a newer one comes. Made on first use. */
    private @Nullable Map<String, Object> decoded;

    public void heard(Advertisement report) {
        latest = latest == null ? report : latest.updatedBy(report);
    }

    public void remember(Meaning meaning) {
        Map<String, Object> fields = meaning.decoded();
        if (fields != null) {
            if (decoded == null || decoded.size() > MAX_FIELDS) {
                decoded = new LinkedHashMap<>();
            }
            decoded.putAll(fields);
        }
    }

    public Optional<Advertisement> latest() {
        return Optional.ofNullable(latest);
    }

    public @Nullable Map<String, Object> decoded() {
        return decoded == null || decoded.isEmpty() ? null : new LinkedHashMap<>(decoded);
    }
}
