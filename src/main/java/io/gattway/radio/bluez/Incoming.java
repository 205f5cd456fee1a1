package io.gattway.radio.bluez;

import io.gattway.gatt.Bytes;
import org.freedesktop.dbus.messages.Message;

/** A message from the bus. */
sealed interface Incoming {

    /** Any message, as dbus-java decodes it. */
    record General(Message message) implements Incoming {}

    /** The signal that a characteristic's value, and nothing else, has changed. Nearly all traffic is this. */
    record ValueChanged(String sender, String path, Bytes value) implements Incoming {}
}
