package io.gattway.codec.cipher;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;

/**
 * The refusals that all ciphers share. None holds a byte of the key or the packet.
 *
 * @param format its name, as users know it
 */
record Checks(String format) {

    void requireKeyLength(Bytes key, int length) {
        if (key.length() != length) {
            throw GattException.invalid("The %s data needs a key of %s bytes, but the device's key has %s."
                    .formatted(format, length, key.length()));
        }
    }

    void requireAtLeast(Bytes packet, int length) {
        if (packet.length() < length) {
            throw GattException.invalid("The " + format + " data is too short to be encrypted.");
        }
    }

    GattException wrongKey() {
        return GattException.invalid("The " + format + " data does not match the device's key.");
    }
}
