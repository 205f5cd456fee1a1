package io.gattway.radio.bluez.dbus;

import static io.gattway.radio.bluez.dbus.FrameLayout.BODY_LENGTH_AT;
import static io.gattway.radio.bluez.dbus.FrameLayout.FIELDS_LENGTH_AT;
import static io.gattway.radio.bluez.dbus.FrameLayout.FIXED_HEADER;
import static io.gattway.radio.bluez.dbus.FrameLayout.align;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MessageFactory;
import org.freedesktop.dbus.messages.constants.Endian;

/** Cuts the bytes from a bus into messages. dbus-java's own reader makes four system calls for each. */
final class FrameDecoder {

    private static final int USUAL_CAPACITY = 64 * 1024;

    private final ChangeSignals changes = new ChangeSignals();
    private ByteBuffer buffer = ByteBuffer.allocate(USUAL_CAPACITY);

    /** Where the next bytes go. It always has room. */
    ByteBuffer inbox() {
        return buffer;
    }

    /** Takes the messages that are whole. */
    List<BusMessage> take() throws IOException, DBusException {
        List<BusMessage> messages = new ArrayList<>();
        int needed = USUAL_CAPACITY;
        buffer.flip();
        while (buffer.remaining() >= FIXED_HEADER) {
            int start = buffer.position();
            ByteOrder order = buffer.get(start) == Endian.BIG ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
            int bodyStart = align(FIXED_HEADER + buffer.order(order).getInt(start + FIELDS_LENGTH_AT), 8);
            int length = bodyStart + buffer.getInt(start + BODY_LENGTH_AT);
            if (bodyStart < FIXED_HEADER || length < bodyStart || length > Message.MAXIMUM_MESSAGE_LENGTH) {
                throw new IOException("It does not speak D-Bus");
            }
            if (length > buffer.remaining()) {
                needed = Math.max(needed, length);
                break;
            }
            BusMessage usual = changes.tryDecode(buffer);
            messages.add(usual != null ? usual : decode(buffer.slice(start, length), bodyStart));
            buffer.position(start + length);
        }
        buffer = needed == buffer.capacity()
                ? buffer.compact()
                : ByteBuffer.allocate(needed).put(buffer);
        return messages;
    }

    private static BusMessage decode(ByteBuffer frame, int bodyStart) throws IOException, DBusException {

        byte[] fixed = new byte[FIELDS_LENGTH_AT];
        // dbus-java wants the fields' length padded to 8 bytes, so that they keep their alignment.
        byte[] fields = new byte[bodyStart - FIXED_HEADER + 8];
        byte[] body = new byte[frame.limit() - bodyStart];
        frame.get(fixed).get(fields, 0, 4).get(fields, 8, fields.length - 8).get(body);
        return new BusMessage.General(MessageFactory.createMessage(fixed[1], fixed, fields, body, null));
    }
}
