package io.gattway.codec.cipher;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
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

    /** A packet in the clear. It has a stamp if its format has a counter. */
    public record Plain(
            Bytes packet, Freshness freshness, @Nullable Stamp stamp) {

        public Plain(Bytes packet, Freshness freshness) {
            this(packet, freshness, null);
        }
    }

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
        if (opened.counter().isEmpty()) {
            return new Plain(opened.packet(), Freshness.UNCOUNTED);
        }
        long counter = opened.counter().getAsLong();
        long tag =
                new BigInteger(packet.from(packet.length() - AesCcm.TAG_LENGTH).toArray()).longValue();
        Count count = counts.computeIfAbsent(sender, first -> new Count());
        Freshness freshness = count.take(counter, tag)
                .orElseThrow(() -> GattException.invalid("The counter has gone back, as in a replay."
                        + " If the device was reset, send DELETE to its /counter."));
        return new Plain(opened.packet(), freshness, new Stamp(counter, tag, count.isBehind()));
    }
}
