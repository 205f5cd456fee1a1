package io.gattway.radio.bluez.dbus;

import static java.util.stream.Collectors.joining;

import io.gattway.gatt.Text;
import java.io.IOException;
import java.util.List;

/** No entry of an address led to a bus. The message has each one's cause. */
public final class BusUnreachable extends IOException {

    public enum Cause {
        BAD_ADDRESS,
        NO_SOCKET,
        NO_ACCESS,
        NO_ANSWER,
        REFUSED
    }

    /** The detail is the socket's path for {@code NO_ACCESS}, empty for {@code NO_SOCKET}, and else what went wrong. */
    public record Entry(String address, Cause cause, String detail) {}

    private final List<Entry> entries;

    BusUnreachable(List<Entry> entries) {
        super(
                entries.size() == 1
                        ? describe(entries.get(0))
                        : entries.stream()
                                .map(entry -> "'" + Text.printable(entry.address()) + "': " + describe(entry))
                                .collect(joining("; ")));
        this.entries = List.copyOf(entries);
    }

    public List<Entry> entries() {
        return entries;
    }

    private static String describe(Entry entry) {
        return switch (entry.cause()) {
            case NO_SOCKET -> "there is no socket";
            case NO_ACCESS -> "this user may not open the socket";
            case BAD_ADDRESS, NO_ANSWER, REFUSED -> entry.detail();
        };
    }
}
