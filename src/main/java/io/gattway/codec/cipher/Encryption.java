package io.gattway.codec.cipher;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import java.util.OptionalLong;

/** The ways in which devices encrypt their broadcasts. */
public enum Encryption {
    /** Has a tag and a counter. */
    BTHOME(BtHomeCipher::openVersion2),
    /** Has a tag, but a packet can be replayed. */
    BTHOME_V1(BtHomeCipher::openVersion1),
    /** Versions 4 and 5 have a tag and a counter. Versions 2 and 3, whose keys have 12 bytes, give neither. */
    MIBEACON(MiBeaconCipher::open),
    /** Has a tag, but a packet can be replayed. */
    PVVX(PvvxCipher::open),
    /** A packet can be altered or replayed without the key. */
    VICTRON((sender, key, packet) -> VictronCipher.open(key, packet)),
    /** Protects nothing. */
    GOVEE((sender, key, packet) -> GoveeCipher.open(packet));

    /** Fails with a sentence for {@code decodeError} if the packet is malformed or does not match the key. */
    @FunctionalInterface
    interface Opener {
        Opened open(DeviceAddress sender, Bytes key, Bytes packet);
    }

    /**
     * A packet with its secret part in the clear, in the same place, and without the counter and tag that followed it.
     *
     * @param counter given only if the tag vouches for it, it rises with each new payload, and it is wide enough
     *     never to wrap. The packet then ends with its tag.
     */
    record Opened(Bytes packet, OptionalLong counter) {

        static Opened uncounted(Bytes packet) {
            return new Opened(packet, OptionalLong.empty());
        }
    }

    @SuppressWarnings("ImmutableEnumChecker") // Each only calls a static method.
    private final Opener opener;

    Encryption(Opener opener) {
        this.opener = opener;
    }

    /** False for one that only scrambles, with a key that the packet itself gives away. */
    public boolean needsKey() {
        return this != GOVEE;
    }

    Opened open(DeviceAddress sender, Bytes key, Bytes packet) {
        return opener.open(sender, key, packet);
    }
}
