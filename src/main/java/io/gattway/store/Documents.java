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

    private Documents() {}

    /** The content under {@code key}, of a format that has only version 1. */
    static JsonNode open(byte[] file, String key) {
        return open(file, key, 1);
    }

    static JsonNode open(byte[] file, String key, int latest) {
        JsonNode root = Json.readOwn(file);
        JsonNode version = root.path("version");
        if (version.isInt() && (version.intValue() < 1 || version.intValue() > latest)) {
            throw GattException.invalid(
                    "It has format version %s, and this release reads up to version %d. Use the release that wrote it."
                            .formatted(version, latest));
        }
        object(root, "The file", "version", key);
        expect(version, JsonNode::isInt, "version", "a number");
        return root.path(key);
    }

    static byte[] of(String key, Object content) {
        return of(key, content, 1);
    }

    static byte[] of(String key, Object content, int version) {
        Map<String, Object> root = new LinkedHashMap<>();
        root.put("version", version);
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
