package io.gattway.radio.bluez.dbus;

import java.util.List;
import java.util.function.Predicate;

/** An error reply on the bus, or the lack of a reply. */
public final class BusError extends RuntimeException {

    /** The call was sent, and no answer came. */
    public static final String NO_REPLY = "org.freedesktop.DBus.Error.NoReply";
    /** The call never left. */
    public static final String NOT_SENT = "io.gattway.Error.NotSent";

    private final String name;
    private final String text;

    public BusError(String name, String text) {
        super(name + ": " + text, null, false, false);
        this.name = name;
        this.text = text;
    }

    public String name() {
        return name;
    }

    /** The last part of the name, such as {@code InProgress}. */
    public String kind() {
        return name.substring(name.lastIndexOf('.') + 1);
    }

    public String text() {
        return text;
    }

    /** Whether it is a reply, rather than the lack of one. */
    public boolean isAnswer() {
        return !name.equals(NO_REPLY) && !name.equals(NOT_SENT);
    }

    public static Predicate<Throwable> ofKind(String... kinds) {
        return failure -> failure instanceof BusError error && List.of(kinds).contains(error.kind());
    }
}
