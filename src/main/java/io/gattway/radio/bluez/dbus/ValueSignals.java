package io.gattway.radio.bluez.dbus;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.gatt.Bytes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.freedesktop.dbus.messages.constants.HeaderField;
import org.freedesktop.dbus.messages.constants.MessageTypes;
import org.jspecify.annotations.Nullable;

/**
 * The fast path for notifications. dbus-java takes many times longer over one, as it boxes each byte and builds
 * a tree of variants. Whatever is not exactly the usual signal is left to it.
 */
final class ValueSignals {

    private static final byte[] PROPERTIES = BusNames.PROPERTIES.getBytes(UTF_8);
    private static final byte[] MEMBER = "PropertiesChanged".getBytes(UTF_8);
    private static final byte[] SIGNATURE = "sa{sv}as".getBytes(UTF_8);
    private static final byte[] CHARACTERISTIC = BusNames.CHARACTERISTIC.getBytes(UTF_8);
    private static final byte[] VALUE = "Value".getBytes(UTF_8);
    private static final byte[] BYTE_ARRAY = "ay".getBytes(UTF_8);

    private ByteBuffer frame = ByteBuffer.allocate(0);
    private int start;

    /** The buffer is on the heap, in the message's byte order, and at the start of one that the bus has validated. It is moved. */
    BusMessage.@Nullable ValueChanged tryDecode(ByteBuffer buffer) {
        frame = buffer;
        start = buffer.position();
        if (frame.get(start + 1) != MessageTypes.SIGNAL.getId()) {
            return null;
        }
        int fieldsEnd = start
                + FrameLayout.FIXED_HEADER
                + frame.position(start + FrameLayout.FIELDS_LENGTH_AT).getInt();
        String sender = null;
        String path = null;
        boolean hasBody = false;
        while (frame.position() < fieldsEnd) {
            // A field is its code, the signature of its one-letter type, and its value.
            byte code = align(8).get();
            frame.position(frame.position() + 3);
            switch (code) {
                case HeaderField.PATH -> path = text();
                case HeaderField.SENDER -> sender = text();
                case HeaderField.INTERFACE, HeaderField.MEMBER -> {
                    if (!takeString(code == HeaderField.MEMBER ? MEMBER : PROPERTIES)) {
                        return null;
                    }
                }
                case HeaderField.SIGNATURE -> {
                    hasBody = takeSignature(SIGNATURE);
                    if (!hasBody) {
                        return null;
                    }
                }
                default -> {
                    return null;
                }
            }
        }
        if (sender == null || path == null || !hasBody) {
            return null;
        }
        Bytes value = onlyValue();
        return value == null ? null : new BusMessage.ValueChanged(sender, path, value);
    }

    private @Nullable Bytes onlyValue() {
        align(8);
        if (!takeString(CHARACTERISTIC)) {
            return null;
        }
        int changesLength = align(4).getInt();
        int changesEnd = align(8).position() + changesLength;
        if (changesLength == 0 || !takeString(VALUE) || !takeSignature(BYTE_ARRAY)) {
            return null;
        }
        int length = align(4).getInt();
        return frame.position() + length == changesEnd
                ? Bytes.ofRange(frame.array(), frame.position(), changesEnd)
                : null;
    }

    private String text() {
        int length = align(4).getInt();
        return new String(frame.array(), skip(length), length, UTF_8);
    }

    private boolean takeString(byte[] expected) {
        return take(align(4).getInt(), expected);
    }

    private boolean takeSignature(byte[] expected) {
        return take(Byte.toUnsignedInt(frame.get()), expected);
    }

    private boolean take(int length, byte[] expected) {
        int from = skip(length);
        return Arrays.equals(frame.array(), from, from + length, expected, 0, expected.length);
    }

    /** Passes a text and the zero that ends it, and gives where it starts. */
    private int skip(int length) {
        int from = frame.position();
        frame.position(from + length + 1);
        return from;
    }

    private ByteBuffer align(int boundary) {
        return frame.position(start + FrameLayout.align(frame.position() - start, boundary));
    }
}
