package io.gattway.fleet.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.json.Json;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * The shared part of a device's entry, cut into the pieces that are merged one by one. Each baseline is a field of its own.
 *
 * @param values each as compact JSON, in which equal values are equal texts
 */
record Fields(Map<String, String> values) {

    static final Fields NONE = new Fields(Map.of());

    static final String ALIAS = "alias";
    static final String BASELINES = "baselines";

    private static final String BASELINE = BASELINES + "/";
    private static final int HASH_BYTES = 8;
    private static final int DIGEST_BYTES = 4;

    Fields {
        values = Map.copyOf(values);
    }

    static Fields of(JsonNode entry) {
        Map<String, String> values = new HashMap<>();
        entry.forEachEntry((name, value) -> {
            if (name.equals(BASELINES)) {
                value.forEachEntry((id, baseline) -> values.put(BASELINE + id, baseline.toString()));
            } else {
                values.put(name, value.toString());
            }
        });
        return new Fields(values);
    }

    /** The name that users know a field by. */
    static String settingOf(String name) {
        return name.startsWith(BASELINE) ? BASELINES : name;
    }

    ObjectNode json() {
        ObjectNode entry = JsonNodeFactory.instance.objectNode();
        new TreeMap<>(values).forEach((name, text) -> {
            JsonNode value = Json.readOwn(text.getBytes(UTF_8));
            if (name.startsWith(BASELINE)) {
                entry.withObjectProperty(BASELINES).set(name.substring(BASELINE.length()), value);
            } else {
                entry.set(name, value);
            }
        });
        return entry;
    }

    @Nullable
    String get(String name) {
        return values.get(name);
    }

    @Nullable
    String hashOf(String name) {
        String value = values.get(name);
        return value == null ? null : hash(Bytes.of(value.getBytes(UTF_8)));
    }

    Map<String, String> hashes() {
        return values.keySet().stream().collect(Collectors.toUnmodifiableMap(name -> name, this::hashOf));
    }

    /** A short hash of all the fields of a setting, which it has even if there are none. */
    String digestOf(String setting) {
        Map<String, String> fields = new TreeMap<>(values);
        fields.keySet().removeIf(name -> !settingOf(name).equals(setting));
        return Bytes.ofText(fields.toString()).sha256().slice(0, DIGEST_BYTES).toString();
    }

    static String hash(Bytes value) {
        return value.sha256().slice(0, HASH_BYTES).toString();
    }

    /** In lower case, as aliases are unique in any. */
    Optional<String> alias() {
        return plainText(ALIAS).map(alias -> alias.toLowerCase(Locale.ROOT));
    }

    Optional<DeviceAddress> formerly() {
        return plainText("formerly").map(DeviceAddress::parse);
    }

    /** For strings that need no escapes. */
    private Optional<String> plainText(String name) {
        return Optional.ofNullable(values.get(name)).map(json -> json.substring(1, json.length() - 1));
    }

    Set<String> namesThatDifferIn(Fields other) {
        Set<String> names = new TreeSet<>(values.keySet());
        names.addAll(other.values.keySet());
        names.removeIf(name -> Objects.equals(get(name), other.get(name)));
        return names;
    }

    /** These fields, with the named ones as in {@code source}. */
    Fields taking(Set<String> names, Fields source) {
        Map<String, String> next = new HashMap<>(values);
        names.forEach(name -> next.compute(name, (same, old) -> source.get(name)));
        return new Fields(next);
    }

    /** These fields, with all those of the named settings as in {@code source}. */
    Fields takingSettings(Set<String> settings, Fields source) {
        Set<String> names = namesThatDifferIn(source);
        names.removeIf(name -> !settings.contains(settingOf(name)));
        return taking(names, source);
    }

    /** These fields, changed as {@code before} was changed into {@code after}. */
    Fields changedLike(Fields before, Fields after) {
        return taking(before.namesThatDifferIn(after), after);
    }

    Fields withoutAlias() {
        return taking(Set.of(ALIAS), NONE);
    }

    @Override
    public String toString() {
        return "Fields" + values.keySet();
    }
}
