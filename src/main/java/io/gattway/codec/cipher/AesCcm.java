package io.gattway.codec.cipher;

import io.gattway.gatt.Bytes;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Opens AES-CCM (RFC 3610) with a 13-byte nonce, a 4-byte tag and no associated data. The JDK has CCM's
 * two halves but not CCM, and the libraries that do are several megabytes.
 */
final class AesCcm {

    static final int TAG_LENGTH = 4;

    private static final int BLOCK = 16;
    private static final byte COUNTER_FLAGS = 0x01;
    private static final byte MAC_FLAGS = 0x09;

    private AesCcm() {}

    /** Empty if the tag does not match. */
    static Optional<Bytes> open(Bytes key, Bytes nonce, Bytes sealed, Bytes tag) {
        // The first block of the key stream hides the tag, and the rest the message.
        byte[] opened = run(
                "AES/CTR/NoPadding",
                key,
                block(COUNTER_FLAGS, nonce, 0),
                Bytes.of(Arrays.copyOf(tag.toArray(), BLOCK)).concat(sealed).toArray());
        Bytes plain = Bytes.of(opened).from(BLOCK);

        byte[] signed =
                Bytes.of(block(MAC_FLAGS, nonce, plain.length())).concat(plain).toArray();
        byte[] chain = run(
                "AES/CBC/NoPadding",
                key,
                new byte[BLOCK],
                Arrays.copyOf(signed, (signed.length + BLOCK - 1) / BLOCK * BLOCK));
        byte[] expected = Arrays.copyOfRange(chain, chain.length - BLOCK, chain.length - BLOCK + TAG_LENGTH);
        return MessageDigest.isEqual(expected, Arrays.copyOf(opened, TAG_LENGTH))
                ? Optional.of(plain)
                : Optional.empty();
    }

    private static byte[] block(byte flags, Bytes nonce, int number) {
        return ByteBuffer.allocate(BLOCK)
                .put(flags)
                .put(nonce.toArray())
                .putShort((short) number)
                .array();
    }

    private static byte[] run(String mode, Bytes key, byte[] start, byte[] input) {
        try {
            Cipher cipher = Cipher.getInstance(mode);
            cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key.toArray(), "AES"), new IvParameterSpec(start));
            return cipher.doFinal(input);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JDK has AES", e);
        }
    }
}
