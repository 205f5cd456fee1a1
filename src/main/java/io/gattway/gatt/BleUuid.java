package io.gattway.gatt;

import java.util.HexFormat;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Bluetooth UUID. On the Bluetooth base it prints short ({@code 180d}), otherwise dashed. */
public record BleUuid(UUID full) {

    private static final long BASE_HIGH = 0x1000L;
    private static final long BASE_LOW = 0x800000805f9b34fbL;
    private static final Pattern SPELLINGS = Pattern.compile(
            "(?:0[xX])?(\\p{XDigit}{4}|\\p{XDigit}{8}|\\p{XDigit}{8}(?:-?\\p{XDigit}{4}){3}-?\\p{XDigit}{12})");

    /** The descriptor that switches notifications on and off. */
    public static final BleUuid CLIENT_CONFIGURATION = of(0x2902);

    /** The descriptor that holds the properties for which a declaration has no room. */
    public static final BleUuid EXTENDED_PROPERTIES = of(0x2900);

    public static BleUuid of(long assignedNumber) {
        return new BleUuid(new UUID(assignedNumber << 32 | BASE_HIGH, BASE_LOW));
    }

    /** Accepts 16, 32 or 128 bits in any letter case, with or without 0x, dashes or braces. */
    public static BleUuid parse(String text) {
        boolean braced = text.startsWith("{") && text.endsWith("}");
        Matcher spelling = SPELLINGS.matcher(braced ? text.substring(1, text.length() - 1) : text);
        if (!spelling.matches()) {
            throw GattException.invalid(Text.quote(text) + " is not a UUID. Give 4, 8 or 32 hex digits, such as 180d.");
        }
        String digits = spelling.group(1).replace("-", "");
        return digits.length() <= 8
                ? of(HexFormat.fromHexDigitsToLong(digits))
                : new BleUuid(new UUID(
                        HexFormat.fromHexDigitsToLong(digits, 0, 16), HexFormat.fromHexDigitsToLong(digits, 16, 32)));
    }

    /** The bytes of its shortest form: 2, 4 or 16. */
    public int length() {
        long high = full.getMostSignificantBits();
        if (full.getLeastSignificantBits() != BASE_LOW || (high & 0xffffffffL) != BASE_HIGH) {
            return 16;
        }
        return high >>> 32 > 0xffff ? 4 : 2;
    }

    @Override
    public String toString() {
        return length() == 16
                ? full.toString()
                : HexFormat.of().toHexDigits(full.getMostSignificantBits() >>> 32, 2 * length());
    }
}
