package io.gattway.radio.bluez.dbus;

import io.gattway.gatt.Text;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MethodCall;
import org.freedesktop.dbus.messages.constants.Endian;
import org.freedesktop.dbus.messages.constants.Flags;
import org.freedesktop.dbus.messages.constants.MessageTypes;
import org.freedesktop.dbus.types.Variant;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/** Calls on one bus connection, none of which blocks or waits for ever. Use it on the loop. */
public final class Bus {

    private static final Logger log = LoggerFactory.getLogger(Bus.class);

    /** dbus-daemon refuses a connection's 129th unanswered call. */
    private static final int MAX_IN_FLIGHT = 100;
    /** dbus-java counts serials in 64 bits and sends the low 32. */
    private static final long SERIAL_MASK = 0xffffffffL;

    /** A call whose caller has left is mostly answered by then. */
    private static final Duration LATE_REPLY = Duration.ofSeconds(1);
    /** The place of the serial in a message's header. */
    private static final int SERIAL_OFFSET = 8;

    private static final class Pending {
        final String destination;
        final BusCall call;
        final MonoSink<List<Object>> caller;
        final Alarm timeout;
        long serial;
        boolean givenUp;

        Pending(String destination, BusCall call, MonoSink<List<Object>> caller, Alarm timeout) {
            this.destination = destination;
            this.call = call;
            this.caller = caller;
            this.timeout = timeout;
        }
    }

    private final Loop loop;
    private final BusTransport wire;
    private final Map<Long, Pending> inFlight = new HashMap<>();
    private final Deque<Pending> backlog = new ArrayDeque<>();
    private boolean closed;

    public Bus(Loop loop, BusTransport wire) {
        this.loop = loop;
        this.wire = wire;
    }

    /** Gives the reply's arguments, or fails with a {@link BusError}. */
    public Mono<List<Object>> call(String destination, BusCall call) {
        return Mono.create(caller -> {
            if (closed) {
                caller.error(new BusError(BusError.NOT_SENT, "The bus is gone"));
                return;
            }
            var pending = new Pending(destination, call, caller, new Alarm(loop));
            caller.onCancel(() -> giveUp(pending, LATE_REPLY));
            pending.timeout.set(call.timeout(), () -> {
                String name = backlog.contains(pending) ? BusError.NOT_SENT : BusError.NO_REPLY;
                giveUp(pending, Duration.ZERO);
                caller.error(new BusError(name, "No answer within " + Text.of(call.timeout())));
            });
            backlog.add(pending);
            flush();
        });
    }

    private void giveUp(Pending pending, Duration grace) {
        pending.givenUp = true;
        pending.timeout.cancel();
        if (!backlog.remove(pending) && pending.equals(inFlight.get(pending.serial))) {
            pending.timeout.set(grace, () -> drawReply(pending));
        }
    }

    /**
     * The bus counts a call until it is answered, and BlueZ drops some for good. A ping that expects no
     * reply is not counted, and gets one all the same. Under the lost call's serial, that one frees it.
     */
    private void drawReply(Pending lost) {
        Message ping = encode(lost.destination, BusCall.of("/", BusNames.PEER, "Ping"), Flags.NO_REPLY_EXPECTED);
        setSerial(ping, (int) lost.serial);
        wire.send(ping);
        lost.timeout.set(lost.call.timeout(), this::hangUpIfClogged);
    }

    /** A new connection starts its count afresh. */
    private void hangUpIfClogged() {
        long lost = inFlight.values().stream()
                .filter(pending -> pending.givenUp && !pending.timeout.isSet())
                .count();
        if (lost > MAX_IN_FLIGHT / 2) {
            log.warn("BlueZ has left {} calls unanswered; connecting to the bus afresh", lost);
            wire.close();
        }
    }

    // dbus-java gives each message the next serial, and has no setter.
    private static void setSerial(Message message, int serial) {
        ByteOrder order = message.getEndianess() == Endian.BIG ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        int offset = 0;
        for (byte[] part : message.getWireData()) {
            if (offset + part.length > SERIAL_OFFSET) {
                ByteBuffer.wrap(part).order(order).putInt(SERIAL_OFFSET - offset, serial);
                return;
            }
            offset += part.length;
        }
    }

    /** Takes a method return or an error. */
    public void replied(Message reply) {
        Pending pending = inFlight.remove(reply.getReplySerial() & SERIAL_MASK);
        flush();
        if (pending == null) {
            return;
        }
        pending.timeout.cancel();
        if (pending.givenUp) {
            return;
        }
        List<Object> arguments = argumentsOf(reply);
        if (reply.getType() == MessageTypes.ERROR.getId()) {
            pending.caller.error(
                    new BusError(reply.getName(), arguments.isEmpty() ? "" : String.valueOf(arguments.get(0))));
        } else {
            pending.caller.success(arguments);
        }
    }

    public void answer(MethodCall call, String signature, Object... values) {
        if (wantsNoReply(call)) {
            return;
        }
        try {
            wire.send(wire.messages().createMethodReturn(call, signature.isEmpty() ? null : signature, values));
        } catch (DBusException e) {
            throw new IllegalArgumentException("Cannot encode the answer to " + call.getName(), e);
        }
    }

    public void refuseUnknown(MethodCall call) {
        refuse(call, "org.freedesktop.DBus.Error.UnknownMethod", "The gateway has no such method");
    }

    public void refuse(MethodCall call, String errorName, String text) {
        if (wantsNoReply(call)) {
            return;
        }
        try {
            wire.send(wire.messages().createError(call.getSource(), errorName, call.getSerial(), "s", text));
        } catch (DBusException e) {
            throw new IllegalArgumentException("Cannot encode the refusal of " + call.getName(), e);
        }
    }

    // The system bus would refuse the reply, and log that it did.
    private static boolean wantsNoReply(MethodCall call) {
        return (call.getFlags() & Flags.NO_REPLY_EXPECTED) != 0;
    }

    /** Signals that properties of one of our own objects have changed. */
    public void announce(String path, String type, Map<String, Variant<?>> changes) {
        try {
            wire.send(wire.messages()
                    .createSignal(
                            null,
                            path,
                            BusNames.PROPERTIES,
                            "PropertiesChanged",
                            "sa{sv}as",
                            type,
                            changes,
                            List.of()));
        } catch (DBusException e) {
            throw new IllegalArgumentException("Cannot encode a change of " + path, e);
        }
    }

    public void close() {
        closed = true;
        wire.close();
        List<Pending> sent = List.copyOf(inFlight.values());
        List<Pending> unsent = List.copyOf(backlog);
        inFlight.clear();
        backlog.clear();
        sent.forEach(pending -> fail(pending, BusError.NO_REPLY));
        unsent.forEach(pending -> fail(pending, BusError.NOT_SENT));
    }

    private static void fail(Pending pending, String name) {
        pending.timeout.cancel();
        if (!pending.givenUp) {
            pending.caller.error(new BusError(name, "The bus is gone"));
        }
    }

    private void flush() {
        while (!backlog.isEmpty() && inFlight.size() < MAX_IN_FLIGHT) {
            Pending pending = backlog.remove();
            Message message = encode(pending.destination, pending.call, (byte) 0);
            pending.serial = message.getSerial() & SERIAL_MASK;
            inFlight.put(pending.serial, pending);
            wire.send(message);
        }
    }

    private Message encode(String destination, BusCall call, byte flags) {
        try {
            Message message;
            do {
                message = wire.messages()
                        .createMethodCall(
                                destination,
                                call.path(),
                                call.type(),
                                call.member(),
                                flags,
                                call.signature().isEmpty() ? null : call.signature(),
                                call.arguments().toArray());
                // The bus would hang up on serial 0.
            } while ((message.getSerial() & SERIAL_MASK) == 0);
            return message;
        } catch (DBusException e) {
            throw new IllegalArgumentException("Cannot encode " + call.member(), e);
        }
    }

    public static List<Object> argumentsOf(Message message) {
        try {
            Object[] arguments = message.getParameters();
            return arguments == null ? List.of() : Arrays.asList(arguments);
        } catch (DBusException e) {
            log.warn("Cannot decode a message from the bus: {}", e.getMessage());
            return List.of();
        }
    }
}
