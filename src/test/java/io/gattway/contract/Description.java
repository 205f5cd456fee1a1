package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The committed API descriptions. Every response and event that a contract test receives is checked against them. */
final class Description {

    static final JsonMapper JSON = new JsonMapper();
    static final JsonNode OPEN_API = load("openapi.yaml");
    static final JsonNode ASYNC_API = load("asyncapi.yaml");

    /** The description leaves room for later fields, but must list all of today's. */
    private static final JsonNode CLOSED_COMPONENTS =
            closed(OPEN_API.get("components").deepCopy());

    private static final SchemaRegistry REGISTRY =
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);
    private static final Map<JsonNode, Schema> COMPILED = new ConcurrentHashMap<>();

    private Description() {}

    static void checkResponse(String method, String path, int status, JsonNode body) {
        Optional<JsonNode> operation = OPEN_API.get("paths").properties().stream()
                .filter(entry -> path.matches(entry.getKey().replaceAll("\\{\\w+}", "[^/]+")))
                .map(entry -> entry.getValue().get(method.toLowerCase(Locale.ROOT)))
                .filter(Objects::nonNull)
                .findFirst();
        operation.ifPresent(found -> {
            JsonNode response = resolve(found.get("responses").path(String.valueOf(status)));
            assertThat(response.isMissingNode())
                    .as("%s %s gave the undocumented status %d: %s", method, path, status, body)
                    .isFalse();
            if (!body.isMissingNode()) {
                check(
                        response.at(
                                status < 400
                                        ? "/content/application~1json/schema"
                                        : "/content/application~1problem+json/schema"),
                        body);
            }
        });
    }

    static void checkEvent(JsonNode event) {
        check(OPEN_API.at("/components/schemas/Event"), event);
    }

    static void checkRpc(String message, JsonNode json) {
        check(ASYNC_API.at("/channels/rpc/messages/" + message + "/payload"), json);
    }

    static void checkMqtt(String schema, JsonNode json) {
        check(ASYNC_API.at("/components/schemas").required(schema), json);
    }

    static JsonNode resolve(JsonNode node) {
        return node.has("$ref") ? OPEN_API.at(node.get("$ref").asString().substring(1)) : node;
    }

    static void check(JsonNode schema, JsonNode value) {
        Schema compiled = COMPILED.computeIfAbsent(schema, plain -> {
            var whole = (ObjectNode) JSON.readTree(plain.toString().replace("./openapi.yaml#", "#"));
            return REGISTRY.getSchema(whole.set("components", CLOSED_COMPONENTS));
        });
        assertThat(compiled.validate(value)).as("%s against its schema", value).isEmpty();
    }

    private static JsonNode closed(JsonNode components) {
        components
                .get("schemas")
                .valueStream()
                .filter(schema -> schema.has("properties"))
                .forEach(schema -> ((ObjectNode) schema).put("additionalProperties", false));
        // On /ws an event also names its subscription.
        components
                .at("/schemas/Event/oneOf")
                .forEach(event -> ((ObjectNode)
                                components.at(event.get("$ref").asString().replace("#/components", "") + "/properties"))
                        .putObject("subscription"));
        return components;
    }

    private static JsonNode load(String name) {
        try {
            return JSON.valueToTree(new Yaml().load(Files.readString(Path.of("openapi", name))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
