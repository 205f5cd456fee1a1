package io.gattway.events;

import io.gattway.json.Json;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Builds JSON as bytes. It writes plain texts and numbers itself, and leaves all else to Jackson. */
final class JsonBuffer {

    private byte[] bytes;
    private int size;

    JsonBuffer(int capacity) {
        bytes = new byte[capacity];
    }

    /** For ASCII that needs no escaping. */
    @SuppressWarnings("deprecation") // It takes each character's low byte, which is one copy for such a text.
    JsonBuffer raw(String ascii) {
        makeRoom(ascii.length());
        ascii.getBytes(0, ascii.length(), bytes, size);
        size += ascii.length();
        return this;
    }

    JsonBuffer value(@Nullable Object value) {
        if (value instanceof String text && isPlain(text)) {
            return raw("\"").raw(text).raw("\"");
        }
        if (value == null
                || value instanceof Long
                || value instanceof Integer
                || value instanceof Boolean
                || (value instanceof Double real && Double.isFinite(real))) {
            return raw(String.valueOf(value));
        }
        byte[] json = Json.write(value);
        makeRoom(json.length);
        System.arraycopy(json, 0, bytes, size, json.length);
        size += json.length;
        return this;
    }

    /** Adds a comma, unless an object or an array has just begun. */
    JsonBuffer next() {
        return bytes[size - 1] == '{' || bytes[size - 1] == '[' ? this : raw(",");
    }

    byte[] toArray() {
        return Arrays.copyOf(bytes, size);
    }

    private void makeRoom(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, size + more));
        }
    }

    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            char letter = text.charAt(i);
            if (letter < ' ' || letter > '~' || letter == '"' || letter == '\\') {
                return false;
            }
        }
        return true;
    }
}
