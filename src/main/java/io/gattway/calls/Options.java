package io.gattway.calls;

import io.gattway.device.Priority;
import io.gattway.gatt.Att;
import io.gattway.gatt.WriteMode;
import java.time.Duration;
import java.util.List;

/** The options that calls of several kinds share. */
public final class Options {

    public static final Parameter TIMEOUT = Parameter.of(
            "timeout", Duration.class, "Bounds the whole call, queueing included. 30s by default, 1h at most.");
    static final Parameter PRIORITY = Parameter.of("priority", Priority.class, "Which waiting call goes first.");
    static final Parameter LAYOUT = Parameter.text(
                    "layout", "The call gets 412, and touches nothing, unless the table still has this layout.")
            .inHeader("Gatt-Layout");
    static final Parameter OFFSET = Parameter.of("offset", Integer.class, "Where in the value to start.")
            .between(0, Att.MAX_VALUE_LENGTH);
    static final Parameter MAX_AGE = Parameter.of(
            "maxAge", Duration.class, "Allows the last known value, if it is no older than this. 8760h at most.");
    static final Parameter FORMAT =
            Parameter.text("format", "How to decode what is read, or to encode `value`: " + RequestBodies.FORMATS);
    static final Parameter MODE =
            Parameter.of("mode", WriteMode.class, "By default `request` if the properties allow it, else `command`.");
    static final Parameter LATEST = Parameter.of(
            "latest",
            Boolean.class,
            "Lets a newer `latest` write to the same attribute replace this one while it waits.");
    static final Parameter CHUNK = Parameter.text(
            "chunk", "Sends the value as a series of writes of this many bytes; `auto` fills each packet.");
    static final Parameter PACE = Parameter.of("pace", Duration.class, "The pause between chunks, 1h at most.");
    static final Parameter REPLY_FROM = Parameter.text("replyFrom", "As in the JSON body, for a raw one.");
    static final Parameter FORCE = Parameter.of(
            "force",
            Boolean.class,
            "Sends it though the properties rule it out, or the device's setup has failed. BlueZ still refuses a subscription that the properties rule out.");
    static final Parameter LAST_EVENT_ID = Parameter.text("lastEventId", "Resumes after this event.");

    static final Parameter DURATION = Parameter.of(
                    "duration",
                    Duration.class,
                    "Ends the stream after so long, for a client that shows only whole responses.")
            .withExample("3s");
    static final Parameter TICKET =
            Parameter.text("ticket", "A ticket from POST /tickets, in place of the header Authorization.");

    /** Of every call that waits for a device. */
    static final List<Parameter> CALL = List.of(TIMEOUT, PRIORITY, LAYOUT);

    static final List<Parameter> READ = List.of(OFFSET, MAX_AGE, FORMAT, FORCE);
    static final List<Parameter> WRITE = List.of(MODE, OFFSET, LATEST, CHUNK, PACE, FORMAT, FORCE);
    static final List<Parameter> EXCHANGE = List.of(MODE, CHUNK, PACE, REPLY_FROM, FORMAT, FORCE);

    static final List<Parameter> RESUMING = List.of(
            LAST_EVENT_ID,
            Parameter.text(LAST_EVENT_ID.name(), "Resumes after this event. It wins over the query parameter.")
                    .withId("lastEventIdHeader")
                    .inHeader("Last-Event-ID"));

    private Options() {}
}
