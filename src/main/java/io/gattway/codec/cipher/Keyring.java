package io.gattway.codec.cipher;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The devices' keys, and how far each device has counted. Use it on the loop. */
public final class Keyring {

    /** How a packet's counter stands to those before it. */
    public enum Freshness {
        NEW,
        /** Its format has no counter, so it may be a repeat. */
        UNCOUNTED,
        /** A packet that has just come, as devices send each several times. */
        REPEAT,
        /** The first of a count that has started again, as after a change of battery. It could be a replay. */
        RESTARTED,
        /** A later one of that count, which has not passed the old count yet. */
        BEHIND
    }

    /** A packet in the clear. */
    public record Plain(Bytes packet, Freshness freshness) {}

    /**
     * @param tags those of the packets under the last number, as some firmware sends two kinds in turn. A packet's other
     * bytes would not do: a header can be altered without the key.
     * @param isBehind whether the last number has been used before, by a count that has since started again
     */
    private record Count(long last, long highest, Set<Bytes> tags, boolean isBehind) {}

    private static final int MAX_PACKETS_PER_NUMBER = 4;

    /** A device that starts counting again is heard well before it gets here. */
    private static final int RESTART_BELOW = 100;

    private final Map<DeviceAddress, Bytes> keys = new HashMap<>();
    private final Map<DeviceAddress, Count> counts = new HashMap<>();

    /** Null takes the key away. Under another key the count starts afresh. */
    public void use(DeviceAddress device, @Nullable Bytes key) {
        Bytes before = key == null ? keys.remove(device) : keys.put(device, key);
        if (!Objects.equals(before, key)) {
            resetCounter(device);
        }
    }

    public boolean hasKey(DeviceAddress device) {
        return keys.containsKey(device);
    }

    /** The next packet is then taken on trust. */
    public void resetCounter(DeviceAddress device) {
        counts.remove(device);
    }

    /** Fails with a sentence for {@code decodeError}. */
    public Plain open(Encryption cipher, DeviceAddress sender, Bytes packet) {
        Bytes key = cipher.needsKey() ? keys.get(sender) : Bytes.EMPTY;
        if (key == null) {
            throw GattException.invalid("The data is encrypted. Set the device's key.");
        }
        Encryption.Opened opened = cipher.open(sender, key, packet);
        OptionalLong counter = opened.counter();
        return new Plain(
                opened.packet(),
                counter.isEmpty()
                        ? Freshness.UNCOUNTED
                        : count(sender, counter.getAsLong(), packet.from(packet.length() - AesCcm.TAG_LENGTH)));
    }

    private Freshness count(DeviceAddress sender, long counter, Bytes tag) {
        Count before = counts.getOrDefault(sender, new Count(-1, -1, Set.of(), false));
        if (counter == before.last()) {
            if (before.tags().size() >= MAX_PACKETS_PER_NUMBER || !before.tags().add(tag)) {
                return Freshness.REPEAT;
            }
            return before.isBehind() ? Freshness.BEHIND : Freshness.NEW;
        }
        // While it is behind, any number may be a replay, and one that is must not shut out the lower ones of the
        // device.
        if (counter < before.last() && counter >= RESTART_BELOW && !before.isBehind()) {
            throw GattException.invalid("The counter has gone back, as in a replay."
                    + " If the device was reset, send DELETE to its /counter.");
        }
        boolean isBehind = counter <= before.highest();
        counts.put(
                sender, new Count(counter, Math.max(counter, before.highest()), new HashSet<>(Set.of(tag)), isBehind));
        if (!isBehind) {
            return Freshness.NEW;
        }
        return counter < before.last() && counter < RESTART_BELOW ? Freshness.RESTARTED : Freshness.BEHIND;
    }
}
