package io.gattway.fleet.settings;

import io.gattway.fleet.messaging.Bucket;
import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * What the bucket holds for one device: {@code {"version": 1, "settings": {...}, "history": {...}}}. A forgotten device keeps an entry with
 * no settings, which tells it from one that the bucket has never had or has lost.
 *
 * @param rest the message without the fields and the history, with all that a later release may have added. It is never changed.
 */
record SharedEntry(DeviceAddress device, long revision, State state, Fields fields, History history, ObjectNode rest) {

    /** NATS takes 1 MiB, with the headers. */
    static final int MAX_BYTES = 1_000_000;

    private static final String SETTINGS = "settings";
    private static final String HISTORY = "history";

    /** The revision that set the alias, once later writes have left it as it was. */
    private static final String ALIAS_SINCE = "aliasSince";

    /** The alias that went to another device, for a gateway that has not seen both have it. */
    private static final String LOST_ALIAS = "lostAlias";

    private static final ObjectNode BARE = bare();

    enum State {
        MISSING,
        /** With NATS's own tools. */
        DELETED,
        READABLE,
        UNREADABLE
    }

    static SharedEntry missing(DeviceAddress device) {
        return new SharedEntry(device, 0, State.MISSING, Fields.NONE, History.NONE, BARE);
    }

    /** Empty if the key is not a device's. */
    static Optional<SharedEntry> read(Bucket.Entry entry, FieldCodec codec) {
        State otherwise = entry.value().isEmpty() ? State.DELETED : State.UNREADABLE;
        return DeviceAddress.tryParse(entry.key())
                .filter(device -> device.id().equals(entry.key()))
                .map(device -> Wire.read(entry.value(), message -> read(device, entry.revision(), message, codec))
                        .orElseGet(() -> new SharedEntry(
                                device,
                                entry.revision(),
                                otherwise,
                                Fields.NONE,
                                History.startingAt(
                                        entry.revision(), codec.format().fields(), Fields.NONE),
                                BARE)));
    }

    private static SharedEntry read(DeviceAddress device, long revision, JsonNode json, FieldCodec codec) {
        if (json instanceof ObjectNode message && message.path(SETTINGS) instanceof ObjectNode settings) {
            Fields fields = codec.extractFrom(settings);
            History history = message.has(HISTORY)
                    ? History.read(message.remove(HISTORY))
                    : History.startingAt(revision, codec.format().fields(), fields);
            return new SharedEntry(device, revision, State.READABLE, fields, history, message);
        }
        throw GattException.invalid("It has no settings.");
    }

    private static ObjectNode bare() {
        ObjectNode message = JsonNodeFactory.instance.objectNode().put("version", Wire.VERSION);
        message.putObject(SETTINGS);
        return message;
    }

    boolean hasValue() {
        return state == State.READABLE || state == State.UNREADABLE;
    }

    /** Of two devices with one alias, the one with the lower number had it first. */
    long aliasSince() {
        return rest.path(ALIAS_SINCE).asLong(revision);
    }

    Optional<String> lostAlias() {
        return rest.path(LOST_ALIAS).stringValueOpt();
    }

    /** The entry to write in place of this one. It is this one if the fields are the same. */
    SharedEntry with(Fields next) {
        if (next.equals(fields)) {
            return this;
        }
        ObjectNode message = rest.deepCopy();
        message.remove(ALIAS_SINCE);
        if (next.alias().isPresent()) {
            message.remove(LOST_ALIAS);
            if (next.alias().equals(fields.alias())) {
                message.put(ALIAS_SINCE, aliasSince());
            }
        }
        return new SharedEntry(device, revision, state, next, history, message);
    }

    /** The same for the history. An alias keeps its age, though the write may change no field. */
    SharedEntry with(History next, Fields present) {
        if (next.equals(history)) {
            return this;
        }
        ObjectNode message = rest.deepCopy();
        if (fields.alias().isPresent() && fields.alias().equals(present.alias())) {
            message.put(ALIAS_SINCE, aliasSince());
        }
        return new SharedEntry(device, revision, state, fields, next, message);
    }

    /** As it is to be written, with a mark in the history for each of those settings that it changes. */
    SharedEntry marked(Set<String> settings, int write) {
        return new SharedEntry(device, revision, state, fields, history.leadingTo(fields, settings, write), rest);
    }

    SharedEntry withAliasLost() {
        ObjectNode message = rest.deepCopy().put(LOST_ALIAS, fields.alias().orElseThrow());
        message.remove(ALIAS_SINCE);
        return new SharedEntry(device, revision, state, fields.withoutAlias(), history, message);
    }

    SharedEntry forgotten() {
        return new SharedEntry(device, revision, state, Fields.NONE, history, BARE);
    }

    SharedEntry writtenAt(long newRevision) {
        return new SharedEntry(device, newRevision, State.READABLE, fields, history, rest);
    }

    /** Empty if NATS would not take so much. */
    Optional<Bytes> message() {
        ObjectNode message = rest.deepCopy();
        message.withObjectProperty(SETTINGS).setAll(fields.json());
        message.set(HISTORY, history.json());
        return Optional.of(Bytes.of(Json.write(message))).filter(bytes -> bytes.length() <= MAX_BYTES);
    }

    @Override
    public String toString() {
        return "SharedEntry[" + device + " at " + revision + "]";
    }
}
