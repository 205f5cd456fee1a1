package io.gattway.codec.cipher;

import io.gattway.codec.NumberFormat;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import java.util.OptionalLong;

/** BTHome's encryption. A packet has a header in version 2, then the objects, a counter and a tag. */
final class BtHomeCipher {

    private static final Checks CHECKS = new Checks("BTHome");
    private static final Bytes VERSION_1_UUID = Bytes.parseHex("1e18");
    private static final Bytes VERSION_2_UUID = Bytes.parseHex("d2fc");
    private static final NumberFormat ADDRESS_IN_PACKET = NumberFormat.of("u48");
    private static final NumberFormat ADDRESS_IN_NONCE = NumberFormat.of("u48be");
    private static final NumberFormat COUNTER = NumberFormat.of("u32");
    private static final int TRAILER_LENGTH = COUNTER.size() + AesCcm.TAG_LENGTH;
    private static final int HAS_ADDRESS = 0x02;

    private BtHomeCipher() {}

    /** Gives no counter: the pvvx firmware, the usual sender, takes turns with two sets of objects under one count. */
    static Encryption.Opened openVersion1(DeviceAddress sender, Bytes key, Bytes packet) {
        Bytes source = ADDRESS_IN_NONCE.bytesOf(sender.bits()).concat(VERSION_1_UUID);
        return Encryption.Opened.uncounted(objects(key, source, AesCcm.MIBEACON_ASSOCIATED_DATA, packet));
    }

    static Encryption.Opened openVersion2(DeviceAddress sender, Bytes key, Bytes packet) {
        CHECKS.requireAtLeast(packet, 1 + TRAILER_LENGTH);
        boolean hasAddress = (packet.at(0) & HAS_ADDRESS) != 0;
        Bytes header = packet.slice(0, hasAddress ? 1 + ADDRESS_IN_PACKET.size() : 1);
        long address = hasAddress ? ADDRESS_IN_PACKET.bitsOf(header.from(1)) : sender.bits();
        Bytes source = ADDRESS_IN_NONCE.bytesOf(address).concat(VERSION_2_UUID).concat(header.slice(0, 1));
        Bytes objects = objects(key, source, Bytes.EMPTY, packet.from(header.length()));
        return new Encryption.Opened(header.concat(objects), OptionalLong.of(COUNTER.bitsOf(counter(packet))));
    }

    /** The nonce is {@code source} and then the counter. */
    private static Bytes objects(Bytes key, Bytes source, Bytes associated, Bytes body) {
        CHECKS.requireAtLeast(body, TRAILER_LENGTH);
        CHECKS.requireKeyLength(key, Aes.KEY_LENGTH);
        Bytes sealed = body.slice(0, body.length() - TRAILER_LENGTH);
        return new AesCcm(key, source.concat(counter(body)))
                .open(associated, sealed, body.from(body.length() - AesCcm.TAG_LENGTH))
                .orElseThrow(CHECKS::wrongKey);
    }

    private static Bytes counter(Bytes packet) {
        return packet.slice(packet.length() - TRAILER_LENGTH, packet.length() - AesCcm.TAG_LENGTH);
    }
}
