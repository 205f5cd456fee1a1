package io.gattway.codec.standard;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.codec.Findings;
import io.gattway.codec.Meaning;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.json.Json;
import java.util.List;
import java.util.Set;

/** Runs the layouts with nothing round them to catch a failure. */
final class Layouts {

    private Layouts() {}

    /** The key is a characteristic's UUID, or the service or company id of a broadcast. */
    static Meaning decode(String key, Bytes value) {
        return switch (key) {
            case BtHome.SERVICE -> BtHome.decode(value, new Findings());
            case "feaa" -> Beacons.decodeServiceData(key, value).orElse(Meaning.UNKNOWN);
            case "004c" -> Beacons.decodeManufacturerData(key, value).orElse(Meaning.UNKNOWN);
            default -> Standard.decode(characteristic(key), value).orElseThrow();
        };
    }

    static Characteristic characteristic(String uuid) {
        return new Characteristic(BleUuid.parse(uuid), 0, 1, "path", Set.of(), List.of());
    }

    static String fieldsOf(Meaning meaning) {
        return meaning.decoded() == null
                ? "none"
                : new String(Json.write(meaning.decoded()), UTF_8).replaceAll("[{}\"]", "");
    }
}
