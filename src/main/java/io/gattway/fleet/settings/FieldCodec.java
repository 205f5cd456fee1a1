package io.gattway.fleet.settings;

import io.gattway.device.Baseline;
import io.gattway.device.Storage.Entry;
import java.util.HashMap;
import java.util.Map;
import tools.jackson.databind.node.ObjectNode;

/**
 * Turns stored entries into shared fields and back. The baseline of steps that are only declared is not shared, as the
 * other gateways do not know those steps. Any thread may use it.
 */
record FieldCodec(EntryFormat format) {

    Fields fieldsOf(Entry entry) {
        Map<String, Baseline> shared = new HashMap<>(entry.baselines());
        shared.keySet().removeIf(id -> !entry.config().needsBaseline(id));
        return Fields.of(format.writer().apply(new Entry(entry.config(), entry.formerly(), shared)));
    }

    /** What {@code before} becomes with these fields. It keeps the baselines that are, or have been, its own. */
    Entry entryOf(Fields fields, Entry before) {
        Entry shared = format.reader().apply(fields.json());
        Map<String, Baseline> baselines = new HashMap<>(before.baselines());
        baselines
                .keySet()
                .removeIf(id ->
                        before.config().needsBaseline(id) && shared.config().needsBaseline(id));
        baselines.putAll(shared.baselines());
        return new Entry(shared.config(), shared.formerly(), Map.copyOf(baselines));
    }

    /** Takes the fields that this release knows out of an entry, and spells them as it would. Throws if it cannot use one. */
    Fields extractFrom(ObjectNode entry) {
        Entry known = format.reader().apply(entry.deepCopy().retain(format.fields()));
        entry.remove(format.fields());
        return fieldsOf(known);
    }
}
