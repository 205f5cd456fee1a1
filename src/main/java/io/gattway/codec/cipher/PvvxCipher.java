package io.gattway.codec.cipher;

import io.gattway.codec.NumberFormat;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;

/** The pvvx thermometer firmware. A packet has a count of one byte, which soon wraps, the readings and a tag. */
final class PvvxCipher {

    private static final Checks CHECKS = new Checks("pvvx");
    private static final NumberFormat ADDRESS = NumberFormat.of("u48");
    private static final Bytes SERVICE_DATA_OF_181A = Bytes.parseHex("16 1a18");
    private static final int SHORTEST_READINGS = 3;

    private PvvxCipher() {}

    static Encryption.Opened open(DeviceAddress sender, Bytes key, Bytes packet) {
        CHECKS.requireAtLeast(packet, 1 + SHORTEST_READINGS + AesCcm.TAG_LENGTH);
        CHECKS.requireKeyLength(key, Aes.KEY_LENGTH);
        Bytes count = packet.slice(0, 1);
        // The nonce takes in the length, type and UUID that come before the packet on the air.
        Bytes nonce = ADDRESS.bytesOf(sender.bits())
                .concat(Bytes.of((byte) (SERVICE_DATA_OF_181A.length() + packet.length())))
                .concat(SERVICE_DATA_OF_181A)
                .concat(count);
        int tagAt = packet.length() - AesCcm.TAG_LENGTH;
        Bytes readings = new AesCcm(key, nonce)
                .open(AesCcm.MIBEACON_ASSOCIATED_DATA, packet.slice(1, tagAt), packet.from(tagAt))
                .orElseThrow(CHECKS::wrongKey);
        return Encryption.Opened.uncounted(count.concat(readings));
    }
}
