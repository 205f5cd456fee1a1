package io.gattway.fleet.settings;

import io.gattway.device.Storage.Entry;
import java.util.Set;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/**
 * A device's entry as a JSON object, as {@code devices.json} has it. Any thread may use it.
 *
 * @param fields the names that this release knows
 * @param reader throws a {@code GattException} for any other field, and for a value that it cannot use
 */
public record EntryFormat(Set<String> fields, Function<Entry, JsonNode> writer, Function<JsonNode, Entry> reader) {}
