package io.gattway.codec.cipher;

import io.gattway.codec.NumberFormat;
import io.gattway.gatt.Bytes;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Optional;

/**
 * Opens one message of AES-CCM (RFC 3610) with a 4-byte tag. The JDK has CCM's two halves but not CCM, and the
 * libraries that do are several megabytes.
 *
 * @param nonce of 7 to 13 bytes
 */
record AesCcm(Bytes key, Bytes nonce) {

    static final int TAG_LENGTH = 4;

    /** The associated data of MiBeacon, and of the formats that took their cipher from it. */
    static final Bytes MIBEACON_ASSOCIATED_DATA = Bytes.parseHex("11");

    private static final int TAG_LENGTH_FLAGS = ((TAG_LENGTH - 2) / 2) << 3;
    private static final int HAS_ASSOCIATED_DATA = 0x40;
    private static final NumberFormat ASSOCIATED_LENGTH = NumberFormat.of("u16be");

    /** Empty if the tag does not match. */
    Optional<Bytes> open(Bytes associated, Bytes sealed, Bytes tag) {
        Bytes plain = decryptUnchecked(sealed);
        Bytes expected = Aes.ctr(key, block(0, 0), mac(associated, plain));
        return MessageDigest.isEqual(expected.toArray(), tag.toArray()) ? Optional.of(plain) : Optional.empty();
    }

    /** Any key gives some result. */
    Bytes decryptUnchecked(Bytes sealed) {
        return Aes.ctr(key, block(0, 1), sealed);
    }

    private Bytes mac(Bytes associated, Bytes plain) {
        Bytes header = associated.isEmpty()
                ? block(TAG_LENGTH_FLAGS, plain.length())
                : block(TAG_LENGTH_FLAGS | HAS_ASSOCIATED_DATA, plain.length())
                        .concat(ASSOCIATED_LENGTH.bytesOf(associated.length()))
                        .concat(associated);
        return Aes.cbcMac(key, Aes.padded(header).concat(Aes.padded(plain))).slice(0, TAG_LENGTH);
    }

    /** The number has the bytes that the nonce leaves, of which no broadcast needs more than two. */
    private Bytes block(int flags, int number) {
        int numberLength = Aes.BLOCK - 1 - nonce.length();
        return Bytes.of(ByteBuffer.allocate(Aes.BLOCK)
                .put((byte) (flags | (numberLength - 1)))
                .put(nonce.toArray())
                .putShort(Aes.BLOCK - Short.BYTES, (short) number)
                .array());
    }
}
