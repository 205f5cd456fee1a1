package io.gattway.radio.bluez.dbus;

import io.gattway.gatt.Bytes;
import org.freedesktop.dbus.messages.Message;

/** A message from the bus. */
public sealed interface BusMessage {

    /** Any message, as dbus-java decodes it. */
    record General(Message message) implements BusMessage {}

    /** The signal that a characteristic's value, and nothing else, has changed. */
    record ValueChanged(String sender, String path, Bytes value) implements BusMessage {}

    /** The signal that a device's RSSI, transmit power or broadcast data, and nothing else, have changed. */
    record Reported(String sender, String path, BusProperties changes) implements BusMessage {}
}
