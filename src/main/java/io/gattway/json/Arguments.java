package io.gattway.json;

import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** A call's named arguments, from a query string or a JSON object. Every error names the argument. It is not offered to users. */
public final class Arguments {

    public static final Arguments NONE = new Arguments(Map.of());

    public static final Duration HOUR = Duration.ofHours(1);
    public static final Duration YEAR = Duration.ofDays(365);

    private static final int MAX_TEXT = 1024;
    private static final int MAX_ITEMS = 256;

    private final Map<String, JsonNode> values;

    private Arguments(Map<String, JsonNode> values) {
        this.values = values;
    }

    public static Arguments ofQuery(Map<String, List<String>> query, Set<String> allowed) {
        Map<String, JsonNode> values = new HashMap<>();
        query.forEach((name, given) -> {
            requireKnown("query parameter", name, allowed);
            List<String> texts = given.stream()
                    .map(text -> Objects.requireNonNullElse(text, ""))
                    .toList();
            var list = JsonNodeFactory.instance.arrayNode();
            texts.forEach(list::add);
            values.put(name, texts.size() == 1 ? list.get(0) : list);
        });
        return new Arguments(values);
    }

    /** {@code what} names the object in errors. */
    public static Arguments ofJson(JsonNode object, String what) {
        if (!object.isObject()) {
            throw GattException.invalid(what + " must be a JSON object.");
        }
        Map<String, JsonNode> values = new LinkedHashMap<>();
        object.properties().forEach(field -> values.put(field.getKey(), field.getValue()));
        return new Arguments(values);
    }

    /** Refuses any other field: a typo must not change what is done. */
    public Arguments only(Set<String> allowed) {
        values.keySet().forEach(name -> requireKnown("field", name, allowed));
        return this;
    }

    /** For where null means nothing. Generated clients send it for fields that were never set. */
    public Arguments withoutNulls() {
        Map<String, JsonNode> given = new LinkedHashMap<>(values);
        given.values().removeIf(JsonNode::isNull);
        return new Arguments(given);
    }

    public Arguments and(Arguments more) {
        Map<String, JsonNode> all = new HashMap<>(values);
        more.values.forEach((name, value) -> {
            if (all.put(name, value) != null) {
                throw GattException.invalid(name + " is given both in the query and in the body.");
            }
        });
        return new Arguments(all);
    }

    /** Adds an argument that came in a header, which wins. */
    public Arguments with(String name, @Nullable String text) {
        if (text == null) {
            return this;
        }
        Map<String, JsonNode> all = new HashMap<>(values);
        all.put(name, JsonNodeFactory.instance.stringNode(text));
        return new Arguments(all);
    }

    public Arguments without(String name) {
        Map<String, JsonNode> rest = new LinkedHashMap<>(values);
        rest.remove(name);
        return new Arguments(rest);
    }

    /** What {@link #ofJson} reads back. */
    public JsonNode toJson() {
        return JsonNodeFactory.instance.objectNode().setAll(values);
    }

    /** Whether the argument is there, if only as null. */
    public boolean mentions(String name) {
        return values.containsKey(name);
    }

    public Optional<JsonNode> node(String name) {
        return Optional.ofNullable(values.get(name)).filter(value -> !value.isNull());
    }

    /** An argument that must be a string: the number 10 is not the hex "10". */
    public <T> Optional<T> text(String name, Function<String, T> parser) {
        return longText(name, brief(parser));
    }

    /** The same for a value to write, which only the size of the body bounds. */
    public <T> Optional<T> longText(String name, Function<String, T> parser) {
        return node(name).map(value -> parse(name, value, value.isString(), parser));
    }

    public <T> T require(String name, Function<String, T> parser) {
        return text(name, parser).orElseThrow(() -> missing(name));
    }

    /** An argument that JSON may also give as a number or a boolean. */
    public <T> Optional<T> scalar(String name, Function<String, T> parser) {
        return node(name).map(value -> parse(name, value, value.isValueNode(), brief(parser)));
    }

    public Optional<Integer> number(String name, int min, int max) {
        return scalar(name, text -> Text.parseInt(text, min, max));
    }

    public Optional<Boolean> flag(String name) {
        return scalar(name, Text::parseBoolean);
    }

    public boolean requireFlag(String name) {
        return flag(name).orElseThrow(() -> missing(name));
    }

    /** {@code max} is whole hours. */
    public Optional<Duration> duration(String name, Duration max) {
        Optional<Duration> given = scalar(name, Text::parseDuration);
        if (given.filter(duration -> duration.compareTo(max) > 0).isPresent()) {
            throw GattException.invalid("%s may be %dh at most.".formatted(name, max.toHours()));
        }
        return given;
    }

    public <E extends Enum<E>> Optional<E> constant(String name, Class<E> type) {
        return text(name, text -> Text.parseConstant(type, text));
    }

    /** An argument that may be repeated, be an array, or hold several values with commas between them. */
    public <T> List<T> several(String name, Function<String, T> parser) {
        List<T> items = new ArrayList<>();
        for (JsonNode value : node(name)
                .map(given -> given.isArray() ? given : List.of(given))
                .orElse(List.of())) {
            // One part more than there is room for shows that there are too many.
            List<String> parts = parse(name, value, value.isString(), text -> List.of(text.split(",", MAX_ITEMS + 1)));
            if (items.size() + parts.size() > MAX_ITEMS) {
                throw GattException.invalid("%s may have %d items at most.".formatted(name, MAX_ITEMS));
            }
            parts.forEach(
                    part -> items.add(parse(name, JsonNodeFactory.instance.stringNode(part), true, brief(parser))));
        }
        return items;
    }

    public static GattException missing(String name) {
        return GattException.invalid(name + " is missing.");
    }

    @SafeVarargs
    public static Set<String> union(Set<String>... groups) {
        Set<String> names = new TreeSet<>();
        for (Set<String> group : groups) {
            names.addAll(group);
        }
        return Collections.unmodifiableSet(names);
    }

    private static <T> T parse(String name, JsonNode value, boolean wellTyped, Function<String, T> parser) {
        if (!wellTyped) {
            throw GattException.invalid(
                    name + (value.isArray() ? " takes one value, and has several." : " must be a string."));
        }
        try {
            return parser.apply(value.asString());
        } catch (GattException e) {
            throw e.at(name);
        }
    }

    private static <T> Function<String, T> brief(Function<String, T> parser) {
        return text -> {
            if (text.length() > MAX_TEXT) {
                throw GattException.invalid("It may have %d characters at most.".formatted(MAX_TEXT));
            }
            return parser.apply(text);
        };
    }

    private static void requireKnown(String kind, String name, Set<String> allowed) {
        if (!allowed.contains(name)) {
            throw GattException.invalid("%s is not a known %s. %s"
                    .formatted(
                            Text.quote(name),
                            kind,
                            allowed.isEmpty()
                                    ? "There are none here."
                                    : "Here there are " + String.join(", ", new TreeSet<>(allowed)) + "."));
        }
    }
}
