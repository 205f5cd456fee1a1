package io.gattway.codec.standard;

import io.gattway.codec.Findings;
import io.gattway.codec.Meaning;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.util.List;
import java.util.stream.Stream;

/** BTHome v2 broadcasts. */
public final class BtHome {

    public static final String SERVICE = "fcd2";

    private static final int VERSION = 2;
    private static final int HAS_ADDRESS = 1;
    private static final int IS_TRIGGERED = 2;
    private static final int ADDRESS_SIZE = 6;

    private BtHome() {}

    /** Fails if it is of another version. */
    public static boolean isEncrypted(Bytes data) {
        int info = data.isEmpty() ? 0 : data.at(0);
        if (info >>> 5 != VERSION) {
            throw GattException.invalid("This is not BTHome version 2.");
        }
        return Cursor.has(info, 0);
    }

    /** Whether a field tells of something that has just happened. */
    public static boolean isEvent(String field) {
        return Stream.of("button", "dimmer", "command").anyMatch(field::startsWith);
    }

    /** All that an event of this name can be. Empty for other fields. */
    public static List<String> wordsOf(String field) {
        return BtHomeObjects.WORDS.getOrDefault(field, List.of());
    }

    /** Whether the report says that its device sends only when something happens. */
    public static boolean isTriggered(Advertisement report) {
        Bytes data = report.serviceData().get(SERVICE);
        return data != null && !data.isEmpty() && Cursor.has(data.at(0), IS_TRIGGERED);
    }

    /** Takes the service data, in the clear: the info byte, the address if that byte announces one, and the objects. */
    public static Meaning decode(Bytes data, Findings findings) {
        return Cursor.decode(data, BtHome::packet, findings);
    }

    private static void packet(Cursor in) {
        if (Cursor.has(in.bits("u8"), HAS_ADDRESS)) {
            in.take(ADDRESS_SIZE);
        }
        BtHomeObjects.decode(in);
    }
}
