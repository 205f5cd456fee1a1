package io.gattway.codec.standard;

import io.gattway.codec.Meaning;
import io.gattway.codec.Range;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** iBeacon and Eddystone. */
public final class Beacons {

    private static final Bytes IBEACON = Bytes.parseHex("0215");
    private static final Range EDDYSTONE_TX_POWERS = Cursor.range("-100", "20");
    private static final List<String> URL_SCHEMES = List.of("http://www.", "https://www.", "http://", "https://");
    private static final List<String> URL_DOMAINS = List.of(".com", ".org", ".edu", ".net", ".info", ".biz", ".gov");

    private Beacons() {}

    public static boolean isIBeacon(String company, Bytes data) {
        return company.equals("004c") && data.indexOf(IBEACON, 0) == 0;
    }

    public static Optional<Meaning> decodeManufacturerData(String company, Bytes data) {
        return isIBeacon(company, data) ? Optional.of(Cursor.decode(data.from(2), Beacons::iBeacon)) : Optional.empty();
    }

    public static Optional<Meaning> decodeServiceData(String service, Bytes data) {
        return service.equals("feaa")
                ? Optional.of(Cursor.decode(data, Beacons::eddystone))
                        .filter(meaning -> !Map.of().equals(meaning.decoded()))
                : Optional.empty();
    }

    private static void iBeacon(Cursor in) {
        in.put("uuid", BleUuid.parse(in.take(16).toString()).full().toString());
        in.field("major", "u16be");
        in.field("minor", "u16be");
        in.field("measuredPower", "i8");
    }

    private static void eddystone(Cursor in) {
        switch (in.bits("u8")) {
            case 0x00 -> {
                txPower(in);
                in.put("namespace", in.take(10).toString());
                in.put("instance", in.take(6).toString());
            }
            case 0x10 -> {
                txPower(in);
                in.put("url", url(in));
            }
            case 0x20 -> telemetry(in);
            default -> {}
        }
    }

    private static void txPower(Cursor in) {
        in.number("i8").ifPresent(dBm -> in.put("txPower", dBm, EDDYSTONE_TX_POWERS));
    }

    private static String url(Cursor in) {
        int scheme = in.bits("u8");
        if (scheme >= URL_SCHEMES.size()) {
            throw GattException.invalid("The Eddystone URL has an unknown scheme.");
        }
        var url = new StringBuilder(URL_SCHEMES.get(scheme));
        while (in.remaining() > 0) {
            int code = in.bits("u8");
            if (code < 2 * URL_DOMAINS.size()) {
                url.append(URL_DOMAINS.get(code % URL_DOMAINS.size())).append(code < URL_DOMAINS.size() ? "/" : "");
            } else if (code > ' ' && code < 0x7f) {
                url.append((char) code);
            } else {
                throw GattException.invalid("The Eddystone URL has a reserved character.");
            }
        }
        return url.toString();
    }

    private static void telemetry(Cursor in) {
        if (in.bits("u8") != 0) {
            throw GattException.invalid("The Eddystone telemetry is encrypted.");
        }
        in.field("voltage", "u16be", "0.001", 0);
        in.field("temperature", "i16be", "0.00390625", 0x8000);
        in.field("advertisementCount", "u32be");
        in.field("uptime", "u32be", "0.1");
    }
}
