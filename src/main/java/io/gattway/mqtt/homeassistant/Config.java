package io.gattway.mqtt.homeassistant;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import io.gattway.mqtt.broker.Topics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** A device's discovery message, as this or another gateway has sent it. Whatever it holds is untrusted. */
record Config(JsonNode json) {

    static final Config NONE = new Config(JsonNodeFactory.instance.objectNode());

    /** Twice a device's fields, as each may be writable too. */
    private static final int MAX_COMPONENTS = 128;

    private static final int STATE_SUFFIX = "/123456789abc/state".length();

    static Config parse(Bytes payload) {
        try {
            return payload.isEmpty() ? NONE : new Config(Json.read(payload.toArray()));
        } catch (GattException unreadable) {
            return NONE;
        }
    }

    /** The identifier of the gateway that sent it, or nothing. */
    String gateway() {
        return device("via_device").orElse("");
    }

    Optional<String> device(String key) {
        return json.path("device").path(key).stringValueOpt().filter(text -> !text.isEmpty());
    }

    /** Those that Home Assistant is told to listen to. */
    Optional<Topics> topics() {
        return json.path("state_topic")
                .stringValueOpt()
                .filter(topic -> topic.length() > STATE_SUFFIX)
                .map(topic -> topic.substring(0, topic.length() - STATE_SUFFIX))
                .filter(Topics::isPrefix)
                .map(Topics::new);
    }

    /** Copies of its entities by their keys, without those that it removes. */
    Map<String, ObjectNode> components() {
        Map<String, ObjectNode> components = new TreeMap<>();
        json.path("components").properties().stream()
                .filter(entry -> entry.getValue().path("unique_id").isString()
                        && entry.getValue().path("platform").isString())
                .limit(MAX_COMPONENTS)
                .forEach(entry -> components.put(
                        entry.getKey(), (ObjectNode) entry.getValue().deepCopy()));
        return components;
    }

    Set<String> uniqueIds() {
        return components().values().stream().map(Config::uniqueIdOf).collect(Collectors.toSet());
    }

    static String uniqueIdOf(JsonNode component) {
        return component.path("unique_id").asString();
    }
}
