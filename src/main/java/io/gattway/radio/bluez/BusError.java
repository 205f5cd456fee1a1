package io.gattway.radio.bluez;

import java.util.List;
import java.util.function.Predicate;

/** An error reply on the bus, or the lack of a reply. */
final class BusError extends RuntimeException {

    /** The call was sent, and no answer came. */
    static final String NO_REPLY = "org.freedesktop.DBus.Error.NoReply";
    /** The call never left. */
    static final String NOT_SENT = "io.gattway.Error.NotSent";

    private final String name;
    private final String text;

    BusError(String name, String text) {
        super(name + ": " + text, null, false, false);
        this.name = name;
        this.text = text;
    }

    String name() {
        return name;
    }

    /** The last part of the name, such as {@code InProgress}. */
    String kind() {
        return name.substring(name.lastIndexOf('.') + 1);
    }

    String text() {
        return text;
    }

    /** Whether it is a reply, rather than the lack of one. */
    boolean isAnswer() {
        return !name.equals(NO_REPLY) && !name.equals(NOT_SENT);
    }

    static Predicate<Throwable> ofKind(String... kinds) {
        return failure -> failure instanceof BusError error && List.of(kinds).contains(error.kind());
    }
}
