package io.gattway.radio.bluez.dbus;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Reads D-Bus's basic types from one message that the bus has validated. Each is aligned from the message's start. */
final class FrameCursor {

    private ByteBuffer frame = ByteBuffer.allocate(0);
    private int start;

    /** The buffer is on the heap, in the message's byte order, and at the message's start. Reading moves it. */
    void open(ByteBuffer buffer) {
        frame = buffer;
        start = buffer.position();
    }

    void moveTo(int offset) {
        frame.position(start + offset);
    }

    byte readByte() {
        return frame.get();
    }

    short readShort() {
        return align(2).getShort();
    }

    /** Reads the length of an array of structs or dictionary entries, and gives its end for {@link #nextEntry}. */
    int openEntries() {
        int length = align(4).getInt();
        return align(8).position() + length;
    }

    boolean nextEntry(int end) {
        if (frame.position() >= end) {
            return false;
        }
        align(8);
        return true;
    }

    void openBody() {
        align(8);
    }

    byte[] readBytes() {
        byte[] bytes = new byte[align(4).getInt()];
        frame.get(bytes);
        return bytes;
    }

    String readString() {
        int length = align(4).getInt();
        return new String(frame.array(), skip(length), length, UTF_8);
    }

    /** Reads a string if it is this one, and else stays where it is. */
    boolean takeString(byte[] expected) {
        int before = frame.position();
        return take(align(4).getInt(), expected, before);
    }

    boolean takeSignature(byte[] expected) {
        int before = frame.position();
        return take(Byte.toUnsignedInt(frame.get()), expected, before);
    }

    void skipSignature() {
        skip(Byte.toUnsignedInt(frame.get()));
    }

    private boolean take(int length, byte[] expected, int otherwise) {
        int from = skip(length);
        boolean isSame = Arrays.equals(frame.array(), from, from + length, expected, 0, expected.length);
        if (!isSame) {
            frame.position(otherwise);
        }
        return isSame;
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
