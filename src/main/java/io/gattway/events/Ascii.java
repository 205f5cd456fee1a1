package io.gattway.events;

/** Joins texts that are known to be ASCII into bytes, with no string in between. */
final class Ascii {

    private Ascii() {}

    /** The result has {@code room} more bytes at its end. */
    static byte[] join(int room, String... parts) {
        int length = room;
        for (String part : parts) {
            length += part.length();
        }
        byte[] bytes = new byte[length];
        int at = 0;
        for (String part : parts) {
            for (int i = 0; i < part.length(); i++) {
                bytes[at++] = (byte) part.charAt(i);
            }
        }
        return bytes;
    }
}
