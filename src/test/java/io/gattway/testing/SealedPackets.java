package io.gattway.testing;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** Encrypts as a BTHome device does. */
public final class SealedPackets {

    public static final Bytes KEY = Bytes.parseHex("000102030405060708090a0b0c0d0e0f");

    private SealedPackets() {}

    /** The service data for objects of at most 16 bytes. */
    public static Bytes btHome(DeviceAddress sender, String objects, long counter) {
        byte[] plain = Bytes.parseHex(objects).toArray();
        Bytes count = Bytes.of(ByteBuffer.allocate(4)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt((int) counter)
                .array());
        String nonce = sender + "d2fc41" + count;
        byte[] mac = encrypt(xor(
                encrypt(Bytes.parseHex("09" + nonce + "%04x".formatted(plain.length))
                        .toArray()),
                plain,
                16));
        return Bytes.parseHex("41")
                .concat(Bytes.of(
                        xor(encrypt(Bytes.parseHex("01" + nonce + "0001").toArray()), plain, plain.length)))
                .concat(count)
                .concat(Bytes.of(
                        xor(encrypt(Bytes.parseHex("01" + nonce + "0000").toArray()), mac, 4)));
    }

    private static byte[] xor(byte[] block, byte[] other, int length) {
        byte[] result = Arrays.copyOf(block, length);
        for (int i = 0; i < Math.min(length, other.length); i++) {
            result[i] ^= other[i];
        }
        return result;
    }

    private static byte[] encrypt(byte[] block) {
        try {
            Cipher cipher = Cipher.getInstance("AES/CBC/NoPadding");
            cipher.init(
                    Cipher.ENCRYPT_MODE, new SecretKeySpec(KEY.toArray(), "AES"), new IvParameterSpec(new byte[16]));
            return cipher.doFinal(block);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
