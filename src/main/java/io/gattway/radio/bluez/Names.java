package io.gattway.radio.bluez;

import io.gattway.gatt.DeviceAddress;
import java.util.HexFormat;

/** The bus names and interfaces that the gateway uses. */
final class Names {

    static final String BUS = "org.freedesktop.DBus";
    static final String BUS_PATH = "/org/freedesktop/DBus";
    static final String PROPERTIES = "org.freedesktop.DBus.Properties";
    static final String PEER = "org.freedesktop.DBus.Peer";
    static final String OBJECT_MANAGER = "org.freedesktop.DBus.ObjectManager";

    static final String BLUEZ = "org.bluez";
    static final String AGENT_MANAGER = "org.bluez.AgentManager1";
    static final String ADAPTER = "org.bluez.Adapter1";
    static final String DEVICE = "org.bluez.Device1";
    static final String SERVICE = "org.bluez.GattService1";
    static final String CHARACTERISTIC = "org.bluez.GattCharacteristic1";
    static final String DESCRIPTOR = "org.bluez.GattDescriptor1";

    static final String GATT_MANAGER = "org.bluez.GattManager1";
    static final String ADVERTISING_MANAGER = "org.bluez.LEAdvertisingManager1";
    static final String ADVERTISEMENT = "org.bluez.LEAdvertisement1";

    private Names() {}

    static String adapterPath(String adapter) {
        return "/org/bluez/" + adapter;
    }

    static String parentOf(String path) {
        return path.substring(0, path.lastIndexOf('/'));
    }

    static String lastPartOf(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    /** An attribute's path ends in its handle. The Handle property is missing or wrong in many releases. */
    static int handleOf(String path) {
        return HexFormat.fromHexDigits(path, path.length() - 4, path.length());
    }

    /** The address under which BlueZ first met the device with this path. */
    static DeviceAddress addressIn(String devicePath) {
        return DeviceAddress.parse(lastPartOf(devicePath).replace("dev_", ""));
    }
}
