package io.gattway.codec.profile;

import io.gattway.codec.cipher.Encryption;
import io.gattway.codec.expression.Expression;
import io.gattway.codec.layout.Content;
import io.gattway.codec.layout.Field;
import io.gattway.codec.layout.Layout;
import io.gattway.codec.layout.Match;
import io.gattway.codec.layout.Model;
import io.gattway.codec.layout.Records;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.yaml.YamlNode;
import io.gattway.yaml.YamlNode.Fields;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the layouts of one file. With YAML's aliases a short file could stand for endless ones, so it counts them. */
final class LayoutParser {

    private static final List<String> KEYS = List.of("match", "model", "cipher", "fields", "layouts", "records");
    private static final Set<String> EXPRESSION_KEYS =
            Set.of("value", "when", "offset", "size", "count", "match", "model", "records");
    private static final int MAX_PARTS = 50_000;
    private static final int MAX_EXPRESSION_CHARACTERS = 100_000;
    private static final int MAX_DEPTH = 8;
    private static final int MAX_LABEL = 100;

    private final boolean standardNames;
    private int parts;
    private int expressionCharacters;

    LayoutParser(boolean standardNames) {
        this.standardNames = standardNames;
    }

    /** The keys of a layout, after those of what it belongs to. */
    static String[] keysWith(String... own) {
        return Stream.concat(Stream.of(own), KEYS.stream()).toArray(String[]::new);
    }

    static boolean isGiven(Fields keys) {
        return KEYS.stream().anyMatch(key -> keys.find(key).isPresent());
    }

    /** A model or a word, which clients show as it is. */
    static String label(String text) {
        if (text.isBlank() || text.length() > MAX_LABEL || !Text.printable(text).equals(text)) {
            throw GattException.invalid("It must be one line of 1 to 100 characters.");
        }
        return text;
    }

    Layout layout(Fields keys) {
        return layout(keys, Set.of(), 0);
    }

    List<Field> commandFields(YamlNode list) {
        return fields(list, new HashSet<>(), FieldParser::encoded);
    }

    private Layout layout(Fields keys, Set<String> outer, int depth) {
        count(keys.owner());
        if (depth > MAX_DEPTH) {
            throw keys.owner().error("Layouts may lie within each other %d deep.".formatted(MAX_DEPTH));
        }
        Set<String> known = new HashSet<>(outer);
        List<Field> fields = keys.find("fields")
                .map(list -> fields(list, known, FieldParser::decoded))
                .orElse(List.of());
        if (depth > 0 && fields.stream().anyMatch(field -> field.is(Field.Trait.WRITABLE))) {
            throw keys.require("fields").error("A field of an inner layout cannot be writable. Use a command.");
        }
        return new Layout(
                keys.find("match")
                        .map(node -> MatchParser.ofPacket(node, outer))
                        .orElse(Match.ALWAYS),
                keys.find("model").map(node -> model(node, outer)).orElse(null),
                keys.get("cipher", text -> Text.parseConstant(Encryption.class, text))
                        .orElse(null),
                fields,
                layouts(keys.items("layouts"), known, depth),
                keys.find("records").map(node -> records(node, known, depth)).orElse(null));
    }

    private List<Layout> layouts(List<YamlNode> nodes, Set<String> known, int depth) {
        return nodes.stream()
                .map(node -> layout(node.fields(keysWith()), known, depth + 1))
                .toList();
    }

    /** Adds those that later expressions can use to {@code known}. */
    private List<Field> fields(YamlNode list, Set<String> known, Function<FieldParser, Field> reader) {
        List<Field> fields = new ArrayList<>();
        Map<String, Field> byName = new HashMap<>();
        for (YamlNode node : list.items()) {
            count(node);
            Field field = reader.apply(new FieldParser(node, known, standardNames));
            Field twin = byName.put(field.name(), field);
            if (twin != null && (twin.when() == null || field.when() == null)) {
                throw node.error("The field " + field.name() + " is given twice.");
            }
            fields.add(field);
            if (field.content() instanceof Content.Scalar) {
                known.add(field.name());
            }
        }
        if (fields.isEmpty()) {
            throw list.error("'fields' is empty.");
        }
        return List.copyOf(fields);
    }

    private Records records(YamlNode node, Set<String> known, int depth) {
        Fields keys = node.fields("offset", "length", "layouts");
        return new Records(
                keys.get("offset", text -> FieldParser.whole(text, known, 0)).orElse(Expression.constant(0)),
                keys.require("length").as(text -> FieldParser.whole(text, known, 1)),
                layouts(keys.require("layouts").items(), known, depth));
    }

    private static Model model(YamlNode node, Set<String> known) {
        if (!node.isMapping()) {
            return new Model.Named(node.as(LayoutParser::label));
        }
        Fields keys = node.fields("by", "names");
        return new Model.LookedUp(
                keys.require("by").as(text -> Expression.parse(text, known)),
                FieldParser.table(keys.require("names"), LayoutParser::label));
    }

    /** Counts a layout or a field, with all but the plain numbers in the keys that take expressions. */
    private void count(YamlNode node) {
        node.byKey().forEach((key, value) -> {
            if (EXPRESSION_KEYS.contains(key)) {
                countExpressions(value);
            }
        });
        if (expressionCharacters > MAX_EXPRESSION_CHARACTERS) {
            throw node.error("With its aliases written out, a file may have %d characters of expressions."
                    .formatted(MAX_EXPRESSION_CHARACTERS));
        }
        if (++parts > MAX_PARTS) {
            throw node.error(
                    "With its aliases written out, a file may have %d fields and layouts.".formatted(MAX_PARTS));
        }
    }

    private void countExpressions(YamlNode value) {
        Stream.concat(Stream.of(value), value.isMapping() ? value.entries().values().stream() : Stream.empty())
                .filter(YamlNode::isScalar)
                .map(node -> node.<String>as(Function.identity()))
                .filter(text -> !text.matches("\\w{1,10}"))
                .forEach(text -> expressionCharacters += text.length());
    }
}
