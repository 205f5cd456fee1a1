package io.gattway.codec;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** BTHome v2 broadcasts, with their encryption. It remembers each keyed device's counter, so use it on the loop. */
final class BtHome {

    private static final Bytes UUID_ON_AIR = Bytes.parseHex("d2fc");
    private static final int VERSION = 2;
    private static final int COUNTER_LENGTH = 4;

    private final Map<DeviceAddress, Bytes> keys;
    private final Map<DeviceAddress, Long> counters = new HashMap<>();

    BtHome(Map<DeviceAddress, Bytes> keys) {
        this.keys = keys;
    }

    boolean hasKey(DeviceAddress device) {
        return keys.containsKey(device);
    }

    void forget(DeviceAddress device) {
        counters.remove(device);
    }

    Optional<Map<String, Object>> decode(DeviceAddress device, Advertisement report) {
        Bytes data = report.serviceData().get("fcd2");
        if (data == null) {
            return Optional.empty();
        }
        int info = data.isEmpty() ? 0 : Byte.toUnsignedInt(data.toArray()[0]);
        if (info >>> 5 != VERSION) {
            throw GattException.invalid("This is not BTHome version 2.");
        }
        Bytes key = keys.get(device);
        if (Cursor.has(info, 0) != (key != null)) {
            throw GattException.invalid(
                    key == null
                            ? "The BTHome data is encrypted. Declare the device's bthome-key."
                            : "The BTHome data is not encrypted, though the device has a key. Anyone could have sent it.");
        }
        Optional<Bytes> objects = key == null ? Optional.of(data.from(1)) : decrypt(device, key, data);
        return objects.map(plain -> Cursor.decode(plain, BtHomeObjects::decode));
    }

    /** Empty for a repeat of the last packet, which devices send several times. */
    private Optional<Bytes> decrypt(DeviceAddress device, Bytes key, Bytes data) {
        int counterAt = data.length() - AesCcm.TAG_LENGTH - COUNTER_LENGTH;
        if (counterAt < 1) {
            throw GattException.invalid("The BTHome data is too short to be encrypted.");
        }
        Bytes counterBytes = data.slice(counterAt, counterAt + COUNTER_LENGTH);
        Bytes address = NumberFormat.of("u48be").bytesOf(device.bits());
        Bytes nonce = address.concat(UUID_ON_AIR).concat(data.slice(0, 1)).concat(counterBytes);
        Bytes plain = AesCcm.open(key, nonce, data.slice(1, counterAt), data.from(counterAt + COUNTER_LENGTH))
                .orElseThrow(() -> GattException.invalid("The BTHome data does not match the device's bthome-key."));

        long counter = NumberFormat.of("u32").bitsOf(counterBytes);
        long last = counters.getOrDefault(device, -1L);
        if (counter < last) {
            throw GattException.invalid(
                    "The BTHome counter has gone back, as in a replay. If the device was reset, send DELETE to it.");
        }
        counters.put(device, counter);
        return counter == last ? Optional.empty() : Optional.of(plain);
    }
}
