package io.gattway.cli.model;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** JSON as trees, so that unknown fields pass through and numbers keep every digit. */
public final class JsonTrees {

    private static final JsonMapper MAPPER = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    private JsonTrees() {}

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    public static ArrayNode array() {
        return MAPPER.createArrayNode();
    }

    /** Empty for what is not one JSON value. */
    public static Optional<JsonNode> parse(String text) {
        try {
            return Optional.of(MAPPER.readTree(text)).filter(json -> !json.isMissingNode());
        } catch (JacksonException | NumberFormatException e) {
            return Optional.empty();
        }
    }

    /** A field as text, which is empty if the field is null or absent. */
    public static String text(JsonNode object, String field) {
        JsonNode value = object.path(field);
        return value.isContainer() ? value.toString() : value.isNull() ? "" : value.asString("");
    }

    /** An array of words, with commas between them. */
    public static String list(JsonNode object, String field) {
        return object.path(field).valueStream().map(word -> word.asString("")).collect(joining(", "));
    }

    public static String yesOrNo(JsonNode object, String field) {
        return object.path(field).asBoolean(false) ? "yes" : "no";
    }

    public static Optional<Instant> time(JsonNode object, String field) {
        try {
            return Optional.of(Instant.parse(text(object, field)));
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }
}
