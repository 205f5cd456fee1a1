package io.gattway.store;

import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.json.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** What the stored formats share: a JSON object with a version, read strictly. */
final class Documents {

    static final int VERSION = 1;

    private Documents() {}

    /** The content under {@code key}. */
    static JsonNode open(byte[] file, String key) {
        JsonNode root = Json.readOwn(file);
        if (root.path("version").isInt() && root.get("version").intValue() != VERSION) {
            throw GattException.invalid(
                    "It has format version %s, and this release reads version %d. Use the release that wrote it."
                            .formatted(root.get("version"), VERSION));
        }
        object(root, "The file", "version", key);
        expect(root.path("version"), JsonNode::isInt, "version", "a number");
        return root.path(key);
    }

    static byte[] of(String key, Object content) {
        Map<String, Object> root = new LinkedHashMap<>();
        root.put("version", VERSION);
        root.put(key, content);
        return Json.writeIndented(root);
    }

    /** An unknown field is refused, since the next save would drop it. */
    static JsonNode object(JsonNode node, String what, String... fields) {
        for (String field : expect(node, JsonNode::isObject, what, "an object").propertyNames()) {
            if (!List.of(fields).contains(field)) {
                throw GattException.invalid("%s has the unknown field %s.".formatted(what, Text.quote(field)));
            }
        }
        return node;
    }

    static Stream<JsonNode> items(JsonNode node, String what) {
        return expect(node, JsonNode::isArray, what, "an array").valueStream();
    }

    static String text(JsonNode node, String what) {
        return expect(node, JsonNode::isString, what, "a string").asString();
    }

    static boolean flag(JsonNode node, String what) {
        return expect(node, JsonNode::isBoolean, what, "true or false").asBoolean();
    }

    static Optional<String> optionalText(JsonNode object, String field) {
        return object.optional(field).map(node -> text(node, field));
    }

    static JsonNode expect(JsonNode node, Predicate<JsonNode> test, String what, String kind) {
        if (!test.test(node)) {
            throw GattException.invalid(what + " must be " + kind + ".");
        }
        return node;
    }
}
