package io.gattway.codec.cipher;

import io.gattway.gatt.Bytes;

/**
 * Victron's Instant Readout, which is AES-CTR without a tag. The header ends with a 16-bit count, which can wrap within
 * a day, and the key's first byte, which is all that can show a wrong key.
 */
final class VictronCipher {

    private static final Checks CHECKS = new Checks("Victron");
    private static final int COUNT_AT = 5;
    private static final int KEY_BYTE_AT = 7;
    private static final int HEADER_LENGTH = 8;

    private VictronCipher() {}

    static Encryption.Opened open(Bytes key, Bytes packet) {
        CHECKS.requireAtLeast(packet, HEADER_LENGTH + 1);
        CHECKS.requireKeyLength(key, Aes.KEY_LENGTH);
        if (packet.at(KEY_BYTE_AT) != key.at(0)) {
            throw CHECKS.wrongKey();
        }
        Bytes readings = Aes.ctr(key, packet.slice(COUNT_AT, KEY_BYTE_AT), packet.from(HEADER_LENGTH));
        return Encryption.Opened.uncounted(packet.slice(0, HEADER_LENGTH).concat(readings));
    }
}
