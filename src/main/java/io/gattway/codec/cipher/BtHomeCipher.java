package io.gattway.codec.cipher;

import io.gattway.codec.NumberFormat;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import java.util.OptionalLong;

/** BTHome's encryption. */
final class BtHomeCipher {

    private static final Bytes UUID_ON_AIR = Bytes.parseHex("d2fc");
    private static final int COUNTER_LENGTH = 4;

    private BtHomeCipher() {}

    static Encryption.Opened openVersion2(DeviceAddress sender, Bytes key, Bytes data) {
        int counterAt = data.length() - AesCcm.TAG_LENGTH - COUNTER_LENGTH;
        if (counterAt < 1) {
            throw GattException.invalid("The BTHome data is too short to be encrypted.");
        }
        Bytes info = data.slice(0, 1);
        Bytes counter = data.slice(counterAt, counterAt + COUNTER_LENGTH);
        Bytes address = NumberFormat.of("u48be").bytesOf(sender.bits());
        Bytes nonce = address.concat(UUID_ON_AIR).concat(info).concat(counter);
        Bytes plain = AesCcm.open(key, nonce, data.slice(1, counterAt), data.from(counterAt + COUNTER_LENGTH))
                .orElseThrow(() -> GattException.invalid("The BTHome data does not match the device's key."));
        return new Encryption.Opened(
                info.concat(plain), OptionalLong.of(NumberFormat.of("u32").bitsOf(counter)));
    }
}
