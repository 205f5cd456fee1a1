package io.gattway.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.gatt.Bytes;
import java.security.SecureRandom;
import java.util.Base64;

/** Makes secrets, and the digests by which they are kept and compared. */
final class Secrets {

    private static final SecureRandom RANDOM = new SecureRandom();
    private static final int RANDOM_BYTES = 24;

    private Secrets() {}

    static String create() {
        byte[] bytes = new byte[RANDOM_BYTES];
        RANDOM.nextBytes(bytes);
        return Base64.getUrlEncoder().encodeToString(bytes);
    }

    /** Digests all have one length, and how far two of them agree says nothing about the secrets. */
    static Bytes digest(String secret) {
        return Bytes.of(secret.getBytes(UTF_8)).sha256();
    }
}
