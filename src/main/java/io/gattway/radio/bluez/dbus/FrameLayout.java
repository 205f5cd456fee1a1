package io.gattway.radio.bluez.dbus;

/** Where the parts of a D-Bus message lie in its bytes. */
final class FrameLayout {

    static final int FIXED_HEADER = 16;
    static final int FIELDS_LENGTH_AT = 12;
    static final int BODY_LENGTH_AT = 4;

    private FrameLayout() {}

    static int align(int position, int boundary) {
        return (position + boundary - 1) & -boundary;
    }
}
