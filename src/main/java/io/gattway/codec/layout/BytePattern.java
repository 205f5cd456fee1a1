package io.gattway.codec.layout;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.math.BigInteger;

/** The bytes that a packet starts with, of which some halves may be anything. */
public record BytePattern(Bytes bits, Bytes mask) {

    /** Reads hex in which {@code ?} is any digit. */
    public static BytePattern parse(String text) {
        String digits = text.replaceAll("(?i)(?<![^\\s:-])0x", "");
        try {
            Bytes bits = Bytes.parseHex(digits.replace('?', '0'));
            if (!bits.isEmpty()) {
                return new BytePattern(
                        bits,
                        Bytes.parseHex(digits.replaceAll("\\p{XDigit}", "f").replace('?', '0')));
            }
        } catch (GattException e) {
            throw notAPattern(text);
        }
        throw notAPattern(text);
    }

    private static GattException notAPattern(String text) {
        return GattException.invalid(Text.quote(text) + " is not hex. Give two of 0-9, a-f and ? for each byte.");
    }

    public int fixedBits() {
        return new BigInteger(1, mask.toArray()).bitCount();
    }

    public boolean starts(Bytes packet) {
        return packet.length() >= bits.length() && fits(packet, 0);
    }

    /** Whether the bytes from there on agree with it, as far as both go. */
    boolean fits(Bytes packet, int from) {
        for (int i = 0; i < bits.length() && from + i < packet.length(); i++) {
            if ((packet.at(from + i) & mask.at(i)) != bits.at(i)) {
                return false;
            }
        }
        return true;
    }
}
