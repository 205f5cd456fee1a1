package io.gattway.fleet.reports;

import io.gattway.codec.field.FieldValues;
import io.gattway.device.Report;
import io.gattway.json.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** What a report says, in a form that is equal on all gateways that have heard the packet, and after the way between them. */
record Content(String origin, Map<String, Object> fields, Set<String> absent) {

    static Content of(Report report) {
        Map<String, Object> fields = new LinkedHashMap<>();
        report.fields().forEach((name, value) -> {
            if (value != null) {
                boolean isPlain = value instanceof Number || value instanceof String || value instanceof Boolean;
                fields.put(name, isPlain ? value : plain(value));
            }
        });
        return new Content(report.origin(), fields, report.absent());
    }

    /** In the codec's own types for numbers, words and truth, and otherwise as a tree. */
    static Object plain(Object value) {
        return FieldValues.of(Json.readOwn(Json.write(value)));
    }

    boolean isEmpty() {
        return fields.isEmpty() && absent.isEmpty();
    }
}
