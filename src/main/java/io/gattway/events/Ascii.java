package io.gattway.events;

/** Joins texts that are known to be ASCII into bytes, with no string in between. */
final class Ascii {

    private Ascii() {}

    /** The result has {@code room} more bytes at its end. */
    @SuppressWarnings("deprecation") // It takes each character's low byte, which is one copy for such a text.
    static byte[] join(int room, String... parts) {
        int length = room;
        for (String part : parts) {
            length += part.length();
        }
        byte[] bytes = new byte[length];
        int at = 0;
        for (String part : parts) {
            part.getBytes(0, part.length(), bytes, at);
            at += part.length();
        }
        return bytes;
    }
}
