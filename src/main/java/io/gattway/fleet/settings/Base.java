package io.gattway.fleet.settings;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a gateway and its fleet last agreed on for one device. A forgotten device keeps its history, so that it stays
 * forgotten when an older entry comes back.
 *
 * @param hashes of each field, to tell which side has changed it since
 */
public record Base(Map<String, String> hashes, History history) {

    static final Base NONE = new Base(Map.of(), History.NONE);

    public Base {
        hashes = Map.copyOf(hashes);
    }

    /** This, with the named settings as in {@code source}. */
    Base taking(Set<String> settings, Base source) {
        Map<String, String> next = new HashMap<>(hashes);
        next.keySet().removeIf(name -> settings.contains(Fields.settingOf(name)));
        source.hashes.forEach((name, hash) -> {
            if (settings.contains(Fields.settingOf(name))) {
                next.put(name, hash);
            }
        });
        return new Base(next, history.taking(settings, source.history));
    }

    /** What holds after a crash on the way to {@code arriving}. A field has arrived if it is stored. */
    Base after(Base arriving, Fields stored) {
        Map<String, String> next = new HashMap<>(hashes);
        Set<String> pending = new HashSet<>();
        Stream.concat(hashes.keySet().stream(), arriving.hashes.keySet().stream())
                .forEach(name -> {
                    String hash = arriving.hashes.get(name);
                    if (Objects.equals(stored.hashOf(name), hash)) {
                        next.compute(name, (same, old) -> hash);
                    } else {
                        pending.add(Fields.settingOf(name));
                    }
                });
        return new Base(next, arriving.history.taking(pending, history));
    }
}
