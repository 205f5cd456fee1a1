package io.gattway.peripheral;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What all peripherals have done since the start. */
public final class Traffic {

    public enum Kind {
        READ,
        WRITE,
        NOTIFICATION
    }

    public enum Ending {
        SUCCESS,
        REFUSED,
        UNANSWERED
    }

    public record Key(Kind kind, Ending ending) {}

    private final Map<Key, Long> counts = new LinkedHashMap<>();

    Traffic() {
        // A series that starts at 0 gives a rate from its first event on.
        for (Kind kind : Kind.values()) {
            for (Ending ending : kind == Kind.NOTIFICATION ? List.of(Ending.SUCCESS) : List.of(Ending.values())) {
                counts.put(new Key(kind, ending), 0L);
            }
        }
    }

    void count(Kind kind, Ending ending) {
        counts.merge(new Key(kind, ending), 1L, Long::sum);
    }

    Map<Key, Long> counts() {
        return new LinkedHashMap<>(counts);
    }
}
