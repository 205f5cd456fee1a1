package io.gattway.contract;

import io.gattway.gatt.Bytes;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/** The device that the contract runs against: peripheral.py in the VM, and twins.yaml on the simulator. */
public final class Twins {

    public static final String ADDRESS = "00:AA:01:01:00:01";
    public static final String DEVICE = "/api/v1/devices/" + ADDRESS;

    public static final String HEART_RATE = DEVICE + "/services/180d:0/characteristics/2a37:0";
    public static final String COUNTER = lab(0x21);
    public static final String COUNT_TO = lab(0x22);
    public static final String QUESTION = lab(0x23);
    public static final String REVERSED = lab(0x24);
    public static final String LONG = lab(0x25);
    public static final String REFUSING = lab(0x26);
    public static final String SECRET = lab(0x27);
    public static final String SLOW = lab(0x28);

    public static final String SECONDARY = DEVICE + "/services/" + uuid(0x30) + ":0";
    public static final String PRESENTED = SECONDARY + "/characteristics/" + uuid(0x31) + ":0";

    private Twins() {}

    public static String uuid(int number) {
        return "b1e0%04x-7a11-4c3e-9d52-0f6a3c5e8b10".formatted(number);
    }

    /** The four twins, from 0. They start as a0, a1, b0 and b1. */
    public static String twin(int number) {
        return "%s/services/%s:%d/characteristics/%s:%d"
                .formatted(DEVICE, uuid(0x10), number / 2, uuid(0x11), number % 2);
    }

    public static String textAsHex(String text) {
        return Bytes.ofText(text).toString();
    }

    /** What the counter notifies. */
    public static List<String> counting(int total) {
        return IntStream.range(0, total)
                .mapToObj(number -> HexFormat.of().toHexDigits(Integer.reverseBytes(number)))
                .toList();
    }

    private static String lab(int number) {
        return "%s/services/%s:0/characteristics/%s:0".formatted(DEVICE, uuid(0x20), uuid(number));
    }
}
