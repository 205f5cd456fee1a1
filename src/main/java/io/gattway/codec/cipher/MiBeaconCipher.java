package io.gattway.codec.cipher;

import io.gattway.codec.NumberFormat;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import java.util.OptionalLong;

/**
 * Xiaomi's MiBeacon. The header has two bytes of flags and version, the product id, the counter's low byte, and
 * optionally an address and capabilities. The objects follow, and then the counter's three high bytes and a tag.
 */
final class MiBeaconCipher {

    private static final Checks CHECKS = new Checks("MiBeacon");
    private static final NumberFormat ADDRESS = NumberFormat.of("u48");
    private static final NumberFormat COUNTER = NumberFormat.of("u32");

    private static final int PRODUCT_AT = 2;
    private static final int COUNTER_AT = 4;
    private static final int FIXED_HEADER_LENGTH = 5;
    private static final int OBJECT_HEADER_LENGTH = 3;
    private static final int HIGH_COUNTER_LENGTH = 3;

    private static final int HAS_ADDRESS = 0x10;
    private static final int HAS_CAPABILITIES = 0x20;
    private static final int HAS_IO_CAPABILITIES = 0x20;

    private static final int LAST_LEGACY_VERSION = 3;
    private static final int LEGACY_KEY_LENGTH = 12;
    private static final int LEGACY_TAG_LENGTH = 1;
    private static final Bytes LEGACY_KEY_MIDDLE = Bytes.parseHex("8d3d3c97");

    private record Parts(Bytes header, Bytes address, Bytes sealed, Bytes highCounter, Bytes tag) {}

    private MiBeaconCipher() {}

    static Encryption.Opened open(DeviceAddress sender, Bytes key, Bytes packet) {
        CHECKS.requireAtLeast(packet, FIXED_HEADER_LENGTH);
        return packet.at(1) >> 4 <= LAST_LEGACY_VERSION
                ? openLegacy(key, split(sender, packet, LEGACY_TAG_LENGTH))
                : openCurrent(key, split(sender, packet, AesCcm.TAG_LENGTH));
    }

    private static Encryption.Opened openCurrent(Bytes key, Parts parts) {
        CHECKS.requireKeyLength(key, Aes.KEY_LENGTH);
        Bytes counter = parts.header().slice(COUNTER_AT, FIXED_HEADER_LENGTH).concat(parts.highCounter());
        Bytes nonce = parts.address()
                .concat(parts.header().slice(PRODUCT_AT, COUNTER_AT))
                .concat(counter);
        Bytes objects = new AesCcm(key, nonce)
                .open(AesCcm.MIBEACON_ASSOCIATED_DATA, parts.sealed(), parts.tag())
                .orElseThrow(CHECKS::wrongKey);
        return new Encryption.Opened(parts.header().concat(objects), OptionalLong.of(COUNTER.bitsOf(counter)));
    }

    /** How its tag is made is not published, so only the objects' lengths can show that a key is wrong. */
    private static Encryption.Opened openLegacy(Bytes key, Parts parts) {
        // Taking a 16-byte key here would let a forger get round a newer device's tag, by claiming an old version.
        CHECKS.requireKeyLength(key, LEGACY_KEY_LENGTH);
        int half = LEGACY_KEY_LENGTH / 2;
        Bytes wholeKey = key.slice(0, half).concat(LEGACY_KEY_MIDDLE).concat(key.from(half));
        Bytes nonce = parts.header()
                .slice(0, FIXED_HEADER_LENGTH)
                .concat(parts.highCounter())
                .concat(parts.address().slice(0, ADDRESS.size() - 1));
        Bytes objects = new AesCcm(wholeKey, nonce).decryptUnchecked(parts.sealed());
        if (!areWhole(objects)) {
            throw CHECKS.wrongKey();
        }
        return Encryption.Opened.uncounted(parts.header().concat(objects));
    }

    private static Parts split(DeviceAddress sender, Bytes packet, int tagLength) {
        boolean hasAddress = (packet.at(0) & HAS_ADDRESS) != 0;
        int addressEnd = FIXED_HEADER_LENGTH + (hasAddress ? ADDRESS.size() : 0);
        int objectsAt = addressEnd;
        if ((packet.at(0) & HAS_CAPABILITIES) != 0) {
            CHECKS.requireAtLeast(packet, addressEnd + 1);
            objectsAt += (packet.at(addressEnd) & HAS_IO_CAPABILITIES) != 0 ? 2 : 1;
        }
        CHECKS.requireAtLeast(packet, objectsAt + OBJECT_HEADER_LENGTH + HIGH_COUNTER_LENGTH + tagLength);
        int tagAt = packet.length() - tagLength;
        return new Parts(
                packet.slice(0, objectsAt),
                hasAddress ? packet.slice(FIXED_HEADER_LENGTH, addressEnd) : ADDRESS.bytesOf(sender.bits()),
                packet.slice(objectsAt, tagAt - HIGH_COUNTER_LENGTH),
                packet.slice(tagAt - HIGH_COUNTER_LENGTH, tagAt),
                packet.from(tagAt));
    }

    /** An object's header ends with the length of its value. */
    private static boolean areWhole(Bytes objects) {
        int at = 0;
        while (at + OBJECT_HEADER_LENGTH <= objects.length()) {
            at += OBJECT_HEADER_LENGTH + objects.at(at + OBJECT_HEADER_LENGTH - 1);
        }
        return at == objects.length();
    }
}
