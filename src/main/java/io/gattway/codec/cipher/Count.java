package io.gattway.codec.cipher;

import io.gattway.codec.cipher.Keyring.Freshness;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** How far one device has counted under one key. It is not offered to users. */
public final class Count {

    private static final int MAX_PACKETS_PER_NUMBER = 4;

    /** A device that starts counting again is heard well before it gets here. */
    private static final int RESTART_BELOW = 100;

    /** Those of the packets under the last number. */
    private final Set<Long> tags = new HashSet<>();

    private long last = -1;
    private long highest = -1;

    /** Whether the last number has been used before, by a count that has since started again. */
    private boolean isBehind;

    /** Takes the packet into the count. Empty if it is refused, as its counter has gone back. */
    public Optional<Freshness> take(long counter, long tag) {
        if (counter == last) {
            if (tags.size() >= MAX_PACKETS_PER_NUMBER || !tags.add(tag)) {
                return Optional.of(Freshness.REPEAT);
            }
            return Optional.of(isBehind ? Freshness.BEHIND : Freshness.NEW);
        }
        boolean hasRestarted = counter < last && counter < RESTART_BELOW;
        // While it is behind, any number may be a replay, and one that is must not shut out the device's lower ones.
        if (counter < last && !hasRestarted && !isBehind) {
            return Optional.empty();
        }
        isBehind = counter <= highest;
        last = counter;
        highest = Math.max(counter, highest);
        tags.clear();
        tags.add(tag);
        if (!isBehind) {
            return Optional.of(Freshness.NEW);
        }
        return Optional.of(hasRestarted ? Freshness.RESTARTED : Freshness.BEHIND);
    }

    /** It is -1 before the first packet. */
    public long highest() {
        return highest;
    }

    public boolean isBehind() {
        return isBehind;
    }
}
