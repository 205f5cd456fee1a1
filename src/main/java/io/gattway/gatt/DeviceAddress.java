package io.gattway.gatt;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;

/** A 48-bit Bluetooth address. It prints as {@code AA:BB:CC:DD:EE:FF}. */
public record DeviceAddress(long bits) implements Comparable<DeviceAddress> {

    private static final Pattern SPELLINGS = Pattern.compile("\\p{XDigit}{2}(?:[:_-]?\\p{XDigit}{2}){5}");
    private static final HexFormat UPPER_CASE = HexFormat.of().withUpperCase();

    public DeviceAddress {
        if (bits >>> 48 != 0) {
            throw new IllegalArgumentException("An address has 48 bits");
        }
    }

    /** Accepts any letter case, with colons, dashes, underscores or no separator. */
    public static Optional<DeviceAddress> tryParse(String text) {
        if (!SPELLINGS.matcher(text).matches()) {
            return Optional.empty();
        }
        long bits = 0;
        for (int at = 0; at < text.length(); at++) {
            if (HexFormat.isHexDigit(text.charAt(at))) {
                bits = bits << 4 | HexFormat.fromHexDigit(text.charAt(at));
            }
        }
        return Optional.of(new DeviceAddress(bits));
    }

    public static DeviceAddress parse(String text) {
        return tryParse(text)
                .orElseThrow(() -> GattException.invalid(
                        Text.quote(text) + " is not a device address. Write it like AA:BB:CC:DD:EE:FF."));
    }

    /** The device's URL path, under which all its attributes lie. */
    public String path() {
        return AttributePath.DEVICES + this;
    }

    /** In lower case with no separators, for where a colon cannot stand. */
    public String id() {
        return HexFormat.of().toHexDigits(bits).substring(4);
    }

    @Override
    public int compareTo(DeviceAddress other) {
        return Long.compare(bits, other.bits);
    }

    @Override
    public String toString() {
        char[] text = new char[17];
        Arrays.fill(text, ':');
        for (int digit = 0; digit < 12; digit++) {
            text[digit + digit / 2] = UPPER_CASE.toLowHexDigit((int) (bits >>> (44 - 4 * digit)));
        }
        return new String(text);
    }
}
