package io.gattway.fleet.settings;

import io.gattway.gatt.GattException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * The latest changes of each of a device's settings, which tell a later value from one that a backup has brought back. A
 * count would not, as the writes after a restore can climb past those that it has undone.
 *
 * @param marks by setting, oldest first. Each is a digest of the value, and then digits that tell the write from others.
 */
public record History(Map<String, List<String>> marks) {

    static final History NONE = new History(Map.of());

    /** Values that are more changes apart cannot be put in order, and so clash. */
    private static final int MAX_MARKS = 32;

    public History {
        marks = Map.copyOf(marks);
    }

    /** For a write that no gateway has marked, and that may have changed any setting. All gateways make the same of it. */
    static History startingAt(long revision, Set<String> settings, Fields fields) {
        return new History(settings.stream()
                .collect(Collectors.toMap(
                        setting -> setting, setting -> List.of(mark(fields.digestOf(setting), (int) revision)))));
    }

    static History read(JsonNode json) {
        if (!json.isObject() || !json.valueStream().allMatch(History::isListOfMarks)) {
            throw GattException.invalid("Its history is damaged.");
        }
        Map<String, List<String>> marks = new HashMap<>();
        json.forEachEntry((setting, list) ->
                marks.put(setting, list.valueStream().map(JsonNode::stringValue).toList()));
        return new History(marks);
    }

    private static boolean isListOfMarks(JsonNode json) {
        return json.isArray() && json.valueStream().allMatch(JsonNode::isString);
    }

    ObjectNode json() {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        new TreeMap<>(marks).forEach((setting, list) -> list.forEach(json.putArray(setting)::add));
        return json;
    }

    /** With a new mark for each of those settings whose last one is not of its value in {@code fields}. */
    History leadingTo(Fields fields, Set<String> settings, int write) {
        Map<String, List<String>> next = new HashMap<>(marks);
        for (String setting : settings) {
            List<String> list = new ArrayList<>(of(setting));
            String digest = fields.digestOf(setting);
            String last = list.isEmpty() ? Fields.NONE.digestOf(setting) : list.get(list.size() - 1);
            if (!last.startsWith(digest)) {
                list.add(mark(digest, write));
                next.put(setting, List.copyOf(list.subList(Math.max(0, list.size() - MAX_MARKS), list.size())));
            }
        }
        return new History(next);
    }

    /** The settings for which {@code other} is an earlier state of this. */
    Set<String> aheadOf(History other) {
        return settingsWhere(other, (own, its) -> includes(own, its) && !includes(its, own));
    }

    /** The settings for which neither is known to have come from the other. */
    Set<String> apartFrom(History other) {
        return settingsWhere(other, (own, its) -> !includes(own, its) && !includes(its, own));
    }

    /** This, with the named settings as in {@code source}. */
    History taking(Set<String> settings, History source) {
        Map<String, List<String>> next = new HashMap<>(marks);
        settings.forEach(setting -> next.compute(setting, (same, old) -> source.marks.get(setting)));
        return new History(next);
    }

    private Set<String> settingsWhere(History other, BiPredicate<List<String>, List<String>> test) {
        return marks.keySet().stream()
                .filter(setting -> test.test(of(setting), other.of(setting)))
                .collect(Collectors.toUnmodifiableSet());
    }

    private List<String> of(String setting) {
        return marks.getOrDefault(setting, List.of());
    }

    private static boolean includes(List<String> later, List<String> earlier) {
        return earlier.isEmpty() || later.contains(earlier.get(earlier.size() - 1));
    }

    private static String mark(String digest, int write) {
        return digest + HexFormat.of().toHexDigits(write);
    }
}
