package io.gattway.codec.cipher;

import io.gattway.gatt.Bytes;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** The JDK's AES-128, in the modes that broadcasts need. */
final class Aes {

    static final int KEY_LENGTH = 16;
    static final int BLOCK = 16;

    private Aes() {}

    /** Counter mode, which is its own inverse. Zeros fill up the first counter block. */
    static Bytes ctr(Bytes key, Bytes firstCounter, Bytes data) {
        return run(
                "CTR",
                Cipher.DECRYPT_MODE,
                key,
                new IvParameterSpec(padded(firstCounter).toArray()),
                data);
    }

    /** Takes whole blocks. */
    static Bytes cbcMac(Bytes key, Bytes blocks) {
        return run("CBC", Cipher.ENCRYPT_MODE, key, new IvParameterSpec(new byte[BLOCK]), blocks)
                .from(blocks.length() - BLOCK);
    }

    static Bytes decryptBlock(Bytes key, Bytes block) {
        return run("ECB", Cipher.DECRYPT_MODE, key, null, block);
    }

    /** With zeros up to the end of a block. */
    static Bytes padded(Bytes data) {
        return Bytes.of(Arrays.copyOf(data.toArray(), (data.length() + BLOCK - 1) / BLOCK * BLOCK));
    }

    private static Bytes run(String mode, int direction, Bytes key, @Nullable IvParameterSpec start, Bytes input) {
        try {
            Cipher cipher = Cipher.getInstance("AES/" + mode + "/NoPadding");
            cipher.init(direction, new SecretKeySpec(key.toArray(), "AES"), start);
            return Bytes.of(cipher.doFinal(input.toArray()));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JDK has AES", e);
        }
    }
}
