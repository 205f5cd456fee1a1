package io.gattway.radio.bluez.dbus;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.gatt.Bytes;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.freedesktop.dbus.messages.constants.HeaderField;
import org.freedesktop.dbus.messages.constants.MessageTypes;
import org.jspecify.annotations.Nullable;

/**
 * The fast path for notifications and advertising reports. dbus-java takes many times longer over one, as it boxes each
 * byte and builds a tree of variants. Whatever is not exactly one of the two usual signals is left to it.
 */
final class ChangeSignals {

    private static final byte[] PROPERTIES = ascii(BusNames.PROPERTIES);
    private static final byte[] MEMBER = ascii("PropertiesChanged");
    private static final byte[] SIGNATURE = ascii("sa{sv}as");
    private static final byte[] CHARACTERISTIC = ascii(BusNames.CHARACTERISTIC);
    private static final byte[] DEVICE = ascii(BusNames.DEVICE);
    private static final byte[] VALUE = ascii("Value");
    private static final byte[] BYTE_ARRAY = ascii("ay");
    private static final byte[] RSSI = ascii("RSSI");
    private static final byte[] TX_POWER = ascii("TxPower");
    private static final byte[] MANUFACTURER_DATA = ascii("ManufacturerData");
    private static final byte[] SERVICE_DATA = ascii("ServiceData");
    private static final byte[] INT16 = ascii("n");
    private static final byte[] BY_NUMBER = ascii("a{qv}");
    private static final byte[] BY_TEXT = ascii("a{sv}");

    private final FrameCursor in = new FrameCursor();

    /** The buffer is as {@link FrameCursor#open} wants it. */
    @Nullable
    BusMessage tryDecode(ByteBuffer buffer) {
        in.open(buffer);
        in.moveTo(1);
        if (in.readByte() != MessageTypes.SIGNAL.getId()) {
            return null;
        }
        in.moveTo(FrameLayout.FIELDS_LENGTH_AT);
        String sender = null;
        String path = null;
        boolean hasBody = false;
        for (int end = in.openEntries(); in.nextEntry(end); ) {
            byte code = in.readByte();
            in.skipSignature();
            if (code == HeaderField.PATH) {
                path = in.readString();
            } else if (code == HeaderField.SENDER) {
                sender = in.readString();
            } else if (code == HeaderField.SIGNATURE && in.takeSignature(SIGNATURE)) {
                hasBody = true;
            } else if (!(code == HeaderField.MEMBER && in.takeString(MEMBER))
                    && !(code == HeaderField.INTERFACE && in.takeString(PROPERTIES))) {
                return null;
            }
        }
        if (sender == null || path == null || !hasBody) {
            return null;
        }
        in.openBody();
        if (in.takeString(CHARACTERISTIC)) {
            return onlyValue(sender, path);
        }
        return in.takeString(DEVICE) ? onlyReport(sender, path) : null;
    }

    private @Nullable BusMessage onlyValue(String sender, String path) {
        int end = in.openEntries();
        if (!in.nextEntry(end) || !in.takeString(VALUE) || !in.takeSignature(BYTE_ARRAY)) {
            return null;
        }
        Bytes value = Bytes.of(in.readBytes());
        return in.nextEntry(end) ? null : new BusMessage.ValueChanged(sender, path, value);
    }

    private @Nullable BusMessage onlyReport(String sender, String path) {
        Map<String, Object> changes = new HashMap<>(4);
        for (int end = in.openEntries(); in.nextEntry(end); ) {
            if (!readPart(changes)) {
                return null;
            }
        }
        return changes.isEmpty() ? null : new BusMessage.Reported(sender, path, new BusProperties(changes));
    }

    private boolean readPart(Map<String, Object> changes) {
        if (in.takeString(RSSI)) {
            return readLevel("RSSI", changes);
        }
        if (in.takeString(TX_POWER)) {
            return readLevel("TxPower", changes);
        }
        if (in.takeString(MANUFACTURER_DATA)) {
            return in.takeSignature(BY_NUMBER) && readData("ManufacturerData", true, changes);
        }
        return in.takeString(SERVICE_DATA) && in.takeSignature(BY_TEXT) && readData("ServiceData", false, changes);
    }

    private boolean readLevel(String name, Map<String, Object> changes) {
        if (!in.takeSignature(INT16)) {
            return false;
        }
        changes.put(name, in.readShort());
        return true;
    }

    private boolean readData(String name, boolean isByNumber, Map<String, Object> changes) {
        Map<Object, byte[]> data = new LinkedHashMap<>(2);
        for (int end = in.openEntries(); in.nextEntry(end); ) {
            Object key = isByNumber ? (Object) Short.toUnsignedInt(in.readShort()) : in.readString();
            if (!in.takeSignature(BYTE_ARRAY)) {
                return false;
            }
            data.put(key, in.readBytes());
        }
        changes.put(name, data);
        return true;
    }

    private static byte[] ascii(String text) {
        return text.getBytes(UTF_8);
    }
}
