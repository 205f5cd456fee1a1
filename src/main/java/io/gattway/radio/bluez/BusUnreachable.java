package io.gattway.radio.bluez;

import static java.util.stream.Collectors.joining;

import io.gattway.gatt.Text;
import io.gattway.radio.bluez.BusReport.NoBus;
import io.gattway.radio.bluez.BusReport.NoBusInList;
import java.io.IOException;
import java.util.List;

/** No entry of an address led to a bus. The message has each one's cause. */
final class BusUnreachable extends IOException {

    private final List<NoBusInList.Entry> entries;

    BusUnreachable(List<NoBusInList.Entry> entries) {
        super(
                entries.size() == 1
                        ? describe(entries.get(0).fault())
                        : entries.stream()
                                .map(entry -> "'" + Text.printable(entry.address()) + "': " + describe(entry.fault()))
                                .collect(joining("; ")));
        this.entries = List.copyOf(entries);
    }

    BusReport report() {
        return entries.size() == 1 ? entries.get(0).fault() : new NoBusInList(entries);
    }

    private static String describe(NoBus fault) {
        return switch (fault.cause()) {
            case NO_SOCKET -> "there is no socket";
            case NO_ACCESS -> "this user may not open the socket";
            case BAD_ADDRESS, NO_ANSWER, REFUSED -> fault.detail();
        };
    }
}
