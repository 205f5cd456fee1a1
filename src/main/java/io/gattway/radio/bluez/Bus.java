package io.gattway.radio.bluez;

import io.gattway.gatt.Text;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MethodCall;
import org.freedesktop.dbus.messages.constants.Flags;
import org.freedesktop.dbus.messages.constants.MessageTypes;
import org.freedesktop.dbus.types.Variant;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/** Calls on one bus connection, none of which blocks or waits for ever. Use it on the loop. */
final class Bus {

    private static final Logger log = LoggerFactory.getLogger(Bus.class);

    /** dbus-daemon refuses a connection's 129th unanswered call. */
    private static final int MAX_IN_FLIGHT = 100;
    /** dbus-java counts serials in 64 bits and sends the low 32. */
    private static final long SERIAL_MASK = 0xffffffffL;

    private record Pending(String destination, BusCall call, MonoSink<List<Object>> caller, Alarm timeout) {}

    private final Loop loop;
    private final Wire wire;
    private final Map<Long, Pending> inFlight = new HashMap<>();
    private final Deque<Pending> backlog = new ArrayDeque<>();
    private boolean closed;

    Bus(Loop loop, Wire wire) {
        this.loop = loop;
        this.wire = wire;
    }

    /** Gives the reply's arguments, or fails with a {@link BusError}. */
    Mono<List<Object>> call(String destination, BusCall call) {
        return Mono.create(caller -> {
            if (closed) {
                caller.error(new BusError(BusError.NOT_SENT, "The bus is gone"));
                return;
            }
            var pending = new Pending(destination, call, caller, new Alarm(loop));
            caller.onCancel(() -> {
                backlog.remove(pending);
                pending.timeout().cancel();
            });
            // A call that times out stays in flight, since the bus goes on counting it.
            pending.timeout()
                    .set(
                            call.timeout(),
                            () -> caller.error(new BusError(
                                    backlog.remove(pending) ? BusError.NOT_SENT : BusError.NO_REPLY,
                                    "No answer within " + Text.of(call.timeout()))));
            backlog.add(pending);
            flush();
        });
    }

    /** Takes a method return or an error. */
    void replied(Message reply) {
        Pending pending = inFlight.remove(reply.getReplySerial() & SERIAL_MASK);
        flush();
        if (pending == null || !pending.timeout().isSet()) {
            return;
        }
        pending.timeout().cancel();
        List<Object> arguments = argumentsOf(reply);
        if (reply.getType() == MessageTypes.ERROR.getId()) {
            pending.caller()
                    .error(new BusError(reply.getName(), arguments.isEmpty() ? "" : String.valueOf(arguments.get(0))));
        } else {
            pending.caller().success(arguments);
        }
    }

    void answer(MethodCall call, String signature, Object... values) {
        if (wantsNoReply(call)) {
            return;
        }
        try {
            wire.send(wire.messages().createMethodReturn(call, signature.isEmpty() ? null : signature, values));
        } catch (DBusException e) {
            throw new IllegalArgumentException("Cannot encode the answer to " + call.getName(), e);
        }
    }

    void refuseUnknown(MethodCall call) {
        refuse(call, "org.freedesktop.DBus.Error.UnknownMethod", "The gateway has no such method");
    }

    void refuse(MethodCall call, String errorName, String text) {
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
    void announce(String path, String type, Map<String, Variant<?>> changes) {
        try {
            wire.send(wire.messages()
                    .createSignal(
                            null, path, Names.PROPERTIES, "PropertiesChanged", "sa{sv}as", type, changes, List.of()));
        } catch (DBusException e) {
            throw new IllegalArgumentException("Cannot encode a change of " + path, e);
        }
    }

    void close() {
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
        if (pending.timeout().isSet()) {
            pending.timeout().cancel();
            pending.caller().error(new BusError(name, "The bus is gone"));
        }
    }

    private void flush() {
        while (!backlog.isEmpty() && inFlight.size() < MAX_IN_FLIGHT) {
            Pending pending = backlog.remove();
            Message message = encode(pending.destination(), pending.call());
            inFlight.put(message.getSerial() & SERIAL_MASK, pending);
            wire.send(message);
        }
    }

    private Message encode(String destination, BusCall call) {
        try {
            Message message;
            do {
                message = wire.messages()
                        .createMethodCall(
                                destination,
                                call.path(),
                                call.type(),
                                call.member(),
                                (byte) 0,
                                call.signature().isEmpty() ? null : call.signature(),
                                call.arguments().toArray());
                // The bus would hang up on serial 0.
            } while ((message.getSerial() & SERIAL_MASK) == 0);
            return message;
        } catch (DBusException e) {
            throw new IllegalArgumentException("Cannot encode " + call.member(), e);
        }
    }

    static List<Object> argumentsOf(Message message) {
        try {
            Object[] arguments = message.getParameters();
            return arguments == null ? List.of() : Arrays.asList(arguments);
        } catch (DBusException e) {
            log.warn("Cannot decode a message from the bus: {}", e.getMessage());
            return List.of();
        }
    }
}
