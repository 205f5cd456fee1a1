package io.gattway.device;

import io.gattway.codec.Routines;
import io.gattway.gatt.GattException;
import io.gattway.yaml.YamlNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The setup and watches that a profile brings, once they are read. It is not offered to users. */
public record ProfileRoutines(@Nullable Routine setup, List<Watch> watches) {
    public static final ProfileRoutines NONE = new ProfileRoutines(null, List.of());
    public static final int MAX_WATCHES = 8;

    /** Fails with {@code invalid-request}, and a detail that gives the file, the line and the cause. */
    public static ProfileRoutines parse(Routines given) {
        if (given.watch().size() > MAX_WATCHES) {
            throw given.watch().get(MAX_WATCHES).error("A profile may have %d watches at most.".formatted(MAX_WATCHES));
        }
        return new ProfileRoutines(
                given.setup().isEmpty() ? null : setupOf(given.setup()),
                given.watch().stream().map(ProfileRoutines::watchOf).distinct().toList());
    }

    private static Routine setupOf(List<YamlNode> steps) {
        JsonNode json = new Converter().steps(steps);
        return located("setup", steps.get(0), steps, () -> Routine.parse(json, UnaryOperator.identity()));
    }

    private static Watch watchOf(YamlNode item) {
        var converter = new Converter();
        if (item.isScalar()) {
            JsonNode path = converter.any(item, false, 0);
            return located("watch", item, List.of(), () -> Watch.parse(path, UnaryOperator.identity()));
        }
        YamlNode.Fields fields = item.fields("path", "every", "steps", "force");
        List<YamlNode> steps = fields.items("steps");
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        fields.values()
                .forEach((name, value) ->
                        json.set(name, name.equals("steps") ? converter.steps(steps) : converter.any(value, false, 0)));
        return located("watch", item, steps, () -> Watch.parse(json, UnaryOperator.identity()));
    }

    private static <T> T located(String key, YamlNode whole, List<YamlNode> steps, Supplier<T> parser) {
        try {
            return parser.get();
        } catch (GattException e) {
            YamlNode place = e.facts().get("step") instanceof Integer step ? steps.get(step) : whole;
            throw place.error(key + ": " + e.detail());
        }
    }

    /** Makes JSON of one routine. It counts what it makes, since YAML's aliases can be endless. */
    private static final class Converter {
        private static final int MAX_DEPTH = 16;

        private int nodes;

        JsonNode steps(List<YamlNode> steps) {
            return JsonNodeFactory.instance
                    .arrayNode()
                    .addAll(steps.stream().map(this::step).toList());
        }

        private JsonNode step(YamlNode step) {
            Map<String, YamlNode> fields = step.byKey();
            String format = Optional.ofNullable(fields.get("format"))
                    .map(given -> given.as(Function.identity()))
                    .orElse(null);
            ObjectNode json = JsonNodeFactory.instance.objectNode();
            fields.forEach((name, value) -> json.set(name, any(value, TextSteps.isTyped(name, format), 0)));
            return json;
        }

        JsonNode any(YamlNode node, boolean typed, int depth) {
            if (depth > MAX_DEPTH || ++nodes > Routine.MAX_JSON_BYTES) {
                throw node.error("The steps may take %d bytes as JSON, and be %d levels deep."
                        .formatted(Routine.MAX_JSON_BYTES, MAX_DEPTH));
            }
            if (node.isScalar()) {
                String text = node.as(Function.identity());
                if (text.isEmpty() && node.isPlain()) {
                    throw node.error("A value is missing.");
                }
                return typed && node.isPlain() ? TextSteps.typed(text) : JsonNodeFactory.instance.stringNode(text);
            }
            if (node.isList()) {
                return JsonNodeFactory.instance
                        .arrayNode()
                        .addAll(node.items().stream()
                                .map(item -> any(item, typed, depth + 1))
                                .toList());
            }
            ObjectNode object = JsonNodeFactory.instance.objectNode();
            node.entries()
                    .forEach((name, value) -> object.set(name.as(Function.identity()), any(value, typed, depth + 1)));
            return object;
        }
    }
}
