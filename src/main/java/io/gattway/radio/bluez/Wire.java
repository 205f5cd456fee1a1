package io.gattway.radio.bluez;

import java.util.List;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MessageFactory;

/** Carries messages to and from a bus. */
interface Wire {

    /** Gets everything in the order of the bus, one call at a time. */
    interface Listener {
        void opened(Wire wire);

        void received(List<Incoming> messages);

        /** The last call, also when the wire never opened. */
        void closed(Exception cause);
    }

    MessageFactory messages();

    void send(Message message);

    void close();
}
