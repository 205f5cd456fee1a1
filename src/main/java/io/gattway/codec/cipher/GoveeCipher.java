package io.gattway.codec.cipher;

import io.gattway.codec.NumberFormat;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;

/**
 * Govee's buttons and contacts. A packet has two bytes of the device's id, four of its clock, one AES block and that
 * block's CRC. The clock is the key, so anyone can read or forge one.
 */
final class GoveeCipher {

    private static final Checks CHECKS = new Checks("Govee");
    private static final NumberFormat CRC = NumberFormat.of("u16be");
    private static final int CLOCK_AT = 2;
    private static final int BLOCK_AT = 6;
    private static final int CRC_AT = BLOCK_AT + Aes.BLOCK;
    private static final int CRC_START = 0x1d0f;
    private static final int CRC_POLYNOMIAL = 0x1021;

    private GoveeCipher() {}

    static Encryption.Opened open(Bytes packet) {
        CHECKS.requireAtLeast(packet, CRC_AT + CRC.size());
        Bytes block = packet.slice(BLOCK_AT, CRC_AT);
        if (!packet.from(CRC_AT).equals(CRC.bytesOf(crc(block)))) {
            throw GattException.invalid("The Govee data does not match its checksum.");
        }
        // The device's AES takes and gives all its bytes in the opposite order.
        Bytes key = reversed(Aes.padded(packet.slice(CLOCK_AT, BLOCK_AT)));
        Bytes plain = reversed(Aes.decryptBlock(key, reversed(block)));
        return Encryption.Opened.uncounted(packet.slice(0, BLOCK_AT).concat(plain));
    }

    /** CRC-16/AUG-CCITT. */
    private static int crc(Bytes data) {
        int crc = CRC_START;
        for (int at = 0; at < data.length(); at++) {
            crc ^= data.at(at) << Byte.SIZE;
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = (crc & 0x8000) == 0 ? crc << 1 : ((crc << 1) ^ CRC_POLYNOMIAL) & 0xffff;
            }
        }
        return crc;
    }

    private static Bytes reversed(Bytes bytes) {
        byte[] result = new byte[bytes.length()];
        for (int at = 0; at < result.length; at++) {
            result[at] = (byte) bytes.at(result.length - 1 - at);
        }
        return Bytes.of(result);
    }
}
