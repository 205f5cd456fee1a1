package io.gattway.gatt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable byte string. It prints as lower-case hex, so keep it out of logs. */
public final class Bytes {

    public static final Bytes EMPTY = new Bytes(new byte[0]);

    private static final String HEX_DIGITS = "0123456789abcdef";
    private static final Pattern HEX_SEPARATORS = Pattern.compile("[\\s:-]+");

    private final byte[] bytes;

    private Bytes(byte[] bytes) {
        this.bytes = bytes;
    }

    public static Bytes of(byte... bytes) {
        return new Bytes(bytes.clone());
    }

    public static Bytes ofRange(byte[] bytes, int from, int to) {
        return new Bytes(Arrays.copyOfRange(bytes, from, to));
    }

    public static Bytes ofText(String text) {
        if (!UTF_8.newEncoder().canEncode(text)) {
            throw GattException.invalid("The text holds half of a surrogate pair, which UTF-8 cannot encode.");
        }
        return new Bytes(text.getBytes(UTF_8));
    }

    /** Reads hex in any case. Groups may start with 0x and be set apart by spaces, colons or dashes. */
    public static Bytes parseHex(String text) {
        var out = new ByteArrayOutputStream(text.length() / 2);
        HEX_SEPARATORS.splitAsStream(text).forEach(group -> out.writeBytes(parseGroup(group)));
        return new Bytes(out.toByteArray());
    }

    // Each group must be whole bytes: "1 2" could mean 0x12 or 0x01 0x02.
    private static byte[] parseGroup(String group) {
        int start = group.length() > 2 && group.regionMatches(true, 0, "0x", 0, 2) ? 2 : 0;
        try {
            return HexFormat.of().parseHex(group.substring(start));
        } catch (IllegalArgumentException e) {
            throw GattException.invalid(Text.quote(group) + " is not hex. Give two digits, 0-9 or a-f, for each byte.");
        }
    }

    public int length() {
        return bytes.length;
    }

    public boolean isEmpty() {
        return bytes.length == 0;
    }

    /** One byte, from 0 to 255. */
    public int at(int index) {
        return Byte.toUnsignedInt(bytes[index]);
    }

    public byte[] toArray() {
        return bytes.clone();
    }

    public Bytes slice(int from, int to) {
        Objects.checkFromToIndex(from, to, bytes.length);
        return to - from == bytes.length ? this : new Bytes(Arrays.copyOfRange(bytes, from, to));
    }

    public Bytes from(int offset) {
        return slice(offset, bytes.length);
    }

    /** In pieces of this length, of which the last may be shorter. */
    public List<Bytes> split(int pieceLength) {
        return IntStream.iterate(0, start -> start < length(), start -> start + pieceLength)
                .mapToObj(start -> slice(start, Math.min(start + pieceLength, length())))
                .toList();
    }

    public Bytes concat(Bytes tail) {
        byte[] joined = Arrays.copyOf(bytes, bytes.length + tail.bytes.length);
        System.arraycopy(tail.bytes, 0, joined, bytes.length, tail.bytes.length);
        return new Bytes(joined);
    }

    /** Where {@code part} first occurs at or after {@code from}, or -1. */
    public int indexOf(Bytes part, int from) {
        for (int at = Math.max(0, from); at + part.length() <= bytes.length; at++) {
            if (Arrays.equals(bytes, at, at + part.length(), part.bytes, 0, part.length())) {
                return at;
            }
        }
        return -1;
    }

    public Bytes sha256() {
        try {
            return new Bytes(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }

    public boolean endsWith(Bytes part) {
        return indexOf(part, bytes.length - part.length()) >= 0;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bytes that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        // HexFormat takes several times as long in Java 17, and each event needs this.
        char[] digits = new char[2 * bytes.length];
        for (int i = 0; i < bytes.length; i++) {
            digits[2 * i] = HEX_DIGITS.charAt(bytes[i] >> 4 & 0xf);
            digits[2 * i + 1] = HEX_DIGITS.charAt(bytes[i] & 0xf);
        }
        return new String(digits);
    }
}
