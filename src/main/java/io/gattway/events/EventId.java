package io.gattway.events;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A position in the order of all events. To clients it is opaque.
 *
 * @param run tells this start of the gateway from earlier ones
 * @param sequence the last logged event that the client has had
 * @param offset how many bytes of the next logged event it has had too, as the end of a joined message
 * @param notice sets apart the events that are made for one client and so share a position; otherwise 0
 */
public record EventId(String run, long sequence, int offset, long notice) {

    static final EventId UNKNOWN = new EventId("unknown", 0, 0, 0);

    private static final Pattern PRINTED =
            Pattern.compile("([0-9a-z]{1,16})-(\\d{1,18})(?:\\.(\\d{1,6}))?(?:_(\\d{1,18}))?");

    static Optional<EventId> tryParse(String text) {
        Matcher parts = PRINTED.matcher(text);
        if (!parts.matches()) {
            return Optional.empty();
        }
        int offset = parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3));
        long notice = parts.group(4) == null ? 0 : Long.parseLong(parts.group(4));
        return Optional.of(new EventId(parts.group(1), Long.parseLong(parts.group(2)), offset, notice));
    }

    @Override
    public String toString() {
        return run + "-" + sequence + (offset == 0 ? "" : "." + offset) + (notice == 0 ? "" : "_" + notice);
    }
}
