package io.gattway.device.value;

import io.gattway.codec.Meaning;
import io.gattway.device.LatestValue;
import io.gattway.loop.Loop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** The decoded values that one device has last given with no call asking for them. They outlast its link. */
public final class LatestValues {

    private static final int MAX_VALUES = 16;

    private final Loop loop;
    /** Oldest first. */
    private final List<LatestValue> values = new ArrayList<>(0);

    public LatestValues(Loop loop) {
        this.loop = loop;
    }

    /** An attribute may give several kinds of frame, so a value replaces only those with which it shares a field. */
    public void put(String path, Meaning meaning) {
        Map<String, Object> decoded = meaning.decoded();
        if (decoded == null) {
            return;
        }
        values.removeIf(old -> old.path().equals(path)
                && (decoded.isEmpty() || !Collections.disjoint(old.decoded().keySet(), decoded.keySet())));
        if (!decoded.isEmpty()) {
            values.add(new LatestValue(path, loop.now(), decoded));
        }
        if (values.size() > MAX_VALUES) {
            values.remove(0);
        }
    }

    public List<LatestValue> list() {
        return List.copyOf(values);
    }

    public void clear() {
        values.clear();
    }
}
