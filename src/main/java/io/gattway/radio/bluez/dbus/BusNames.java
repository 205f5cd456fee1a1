package io.gattway.radio.bluez.dbus;

import io.gattway.gatt.DeviceAddress;
import java.util.HexFormat;

/** The bus names and interfaces that the gateway uses. */
public final class BusNames {

    public static final String BUS = "org.freedesktop.DBus";
    public static final String BUS_PATH = "/org/freedesktop/DBus";
    public static final String PROPERTIES = "org.freedesktop.DBus.Properties";
    static final String PEER = "org.freedesktop.DBus.Peer";
    public static final String OBJECT_MANAGER = "org.freedesktop.DBus.ObjectManager";

    public static final String BLUEZ = "org.bluez";
    public static final String AGENT_MANAGER = "org.bluez.AgentManager1";
    public static final String ADAPTER = "org.bluez.Adapter1";
    public static final String DEVICE = "org.bluez.Device1";
    public static final String SERVICE = "org.bluez.GattService1";
    public static final String CHARACTERISTIC = "org.bluez.GattCharacteristic1";
    public static final String DESCRIPTOR = "org.bluez.GattDescriptor1";

    public static final String GATT_MANAGER = "org.bluez.GattManager1";
    public static final String ADVERTISING_MANAGER = "org.bluez.LEAdvertisingManager1";

    private BusNames() {}

    public static String adapterPath(String adapter) {
        return "/org/bluez/" + adapter;
    }

    public static String parentOf(String path) {
        return path.substring(0, path.lastIndexOf('/'));
    }

    public static String lastPartOf(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    /** An attribute's path ends in its handle. The Handle property is missing or wrong in many releases. */
    public static int handleOf(String path) {
        return HexFormat.fromHexDigits(path, path.length() - 4, path.length());
    }

    /** The address under which BlueZ first met the device with this path. */
    public static DeviceAddress addressIn(String devicePath) {
        return DeviceAddress.parse(lastPartOf(devicePath).replace("dev_", ""));
    }
}
