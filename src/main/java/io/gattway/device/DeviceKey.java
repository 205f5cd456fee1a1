package io.gattway.device;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/** The key of a device's encrypted broadcasts. Neither its text nor its errors show it. */
public final class DeviceKey {
    private static final int LENGTH = 16;
    private static final int OLD_XIAOMI_LENGTH = 12;

    private final Bytes bytes;

    private DeviceKey(Bytes bytes) {
        this.bytes = bytes;
    }

    /** Reads 16 or 12 bytes in hex. */
    public static DeviceKey parse(String hex) {
        Bytes bytes;
        try {
            bytes = Bytes.parseHex(hex);
        } catch (GattException quotingTheKey) {
            bytes = Bytes.EMPTY;
        }
        if (bytes.length() != LENGTH && bytes.length() != OLD_XIAOMI_LENGTH) {
            throw GattException.invalid("It must be 32 hex digits, or 24 for an older Xiaomi device.");
        }
        return new DeviceKey(bytes);
    }

    public Bytes bytes() {
        return bytes;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DeviceKey that && MessageDigest.isEqual(bytes.toArray(), that.bytes.toArray());
    }

    @Override
    public int hashCode() {
        return bytes.hashCode();
    }

    @Override
    public String toString() {
        return "DeviceKey[hidden]";
    }
}
