package io.gattway.radio.bluez.dbus;

import java.util.List;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MessageFactory;

/** Carries messages to and from a bus. */
public interface BusTransport {

    /** Gets everything in the order of the bus, one call at a time. */
    interface Listener {
        void opened(BusTransport wire);

        void received(List<BusMessage> messages);

        /** The last call, also when the wire never opened. */
        void closed(Exception cause);
    }

    MessageFactory messages();

    void send(Message message);

    void close();
}
