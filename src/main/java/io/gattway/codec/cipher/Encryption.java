package io.gattway.codec.cipher;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import java.util.OptionalLong;

/** The ways in which devices encrypt their broadcasts. */
public enum Encryption {
    BTHOME(BtHomeCipher::openVersion2);

    /** Fails with a sentence for {@code decodeError} if the packet is malformed or does not match the key. */
    @FunctionalInterface
    interface Opener {
        Opened open(DeviceAddress sender, Bytes key, Bytes packet);
    }

    /**
     * A packet with its secret part in the clear, in the same place, and without the counter and tag that followed it.
     *
     * @param counter given only if the tag vouches for it and it is wide enough never to wrap
     */
    record Opened(Bytes packet, OptionalLong counter) {}

    @SuppressWarnings("ImmutableEnumChecker") // Each is a static method.
    private final Opener opener;

    Encryption(Opener opener) {
        this.opener = opener;
    }

    /** False for one that only scrambles, with a secret that all devices of the model share. */
    public boolean needsKey() {
        return true;
    }

    Opened open(DeviceAddress sender, Bytes key, Bytes packet) {
        return opener.open(sender, key, packet);
    }
}
