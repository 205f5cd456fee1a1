package io.gattway.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

class HomeAssistantRulesTest {
    private static final JsonMapper JSON = new JsonMapper();
    private static final String TOPIC = "homeassistant/device/plant_1/config";
    private static final String GOOD = """
            {"device": {"identifiers": ["plant_1"], "name": "Plant", "connections": [["bluetooth", "AA:BB"]]},
             "origin": {"name": "Gattway", "support_url": "https://example.org"},
             "availability": [{"topic": "g/status"}, {"topic": "g/+/status/#"}], "availability_mode": "all",
             "state_topic": "g/plant", "qos": 1,
             "components": {
              "air": {"platform": "sensor", "unique_id": "a", "name": null, "device_class": "pm25",
                      "unit_of_measurement": "µg/m³", "state_class": "measurement"},
              "mood": {"platform": "sensor", "unique_id": "b", "device_class": "enum", "options": ["dry", "none"]},
              "door": {"platform": "binary_sensor", "unique_id": "c", "device_class": "door"},
              "key": {"platform": "event", "unique_id": "d", "device_class": "button", "event_types": ["press"]},
              "pump": {"platform": "switch", "unique_id": "e", "command_topic": "g/e", "entity_category": "config"},
              "dose": {"platform": "number", "unique_id": "f", "command_topic": "g/f", "step": 0.001},
              "plan": {"platform": "select", "unique_id": "g", "command_topic": "g/g", "options": ["daily"]},
              "note": {"platform": "text", "unique_id": "h", "command_topic": "g/h", "min": 255},
              "gone": {"platform": "select"}}}
            """;

    @Test
    void passesAGoodMessage() {
        assertThat(HomeAssistantRules.faultsOf(TOPIC, JSON.readTree(GOOD))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"homeassistant/device/AA:BB/config", "homeassistant/device/a/b/c/config", "device/a/config"})
    void findsABadDiscoveryTopic(String topic) {
        assertThat(HomeAssistantRules.faultsOf(topic, JSON.readTree(GOOD)))
                .containsExactly("root: bad discovery topic " + topic);
    }

    /** Each row sets one key of the good message, or removes it if there is no value. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /origin                              |                       | root: missing origin
            /retain                              | true                  | root: unknown key retain
            /qos                                 | 3                     | root: bad qos
            /state_topic                         |                       | air: missing state_topic
            /state_topic                         | "g/a+"                | root: bad state_topic
            /state_topic                         | "g/#/a"               | root: bad state_topic
            /state_topic                         | "g/\\u0001"            | root: bad state_topic
            /availability_mode                   | "both"                | root: bad availability_mode
            /availability/0/topic                |                       | root: missing topic
            /payload_available                   | "up"                  | root: payload_available is ignored
            /origin/support_url                  | "example.org"         | origin: bad support_url
            /device                              | {"name": "Plant"}     | device: needs identifiers
            /device/name                         | null                  | device: bad name
            /device/mf                           | "Acme"                | device: unknown key mf
            /device/connections                  | ["bluetooth", "AA"]   | device: bad connections
            /components/a b                      | {"platform": "text"}  | a b: the id is empty or has a space
            /components/gone/platform            | "sensr"               | gone: unknown platform
            /components/gone/name                | "Gone"                | gone: missing unique_id
            /components/door/unique_id           | "a"                   | door: unique_id is used twice
            /components/door/availability_topic  | "g/door"              | door: both availability
            /components/door/device_class        | "pm25"                | door: bad device_class
            /components/door/entity_category     | "config"              | door: bad entity_category
            /components/door/state_class         | "total"               | door: unknown key state_class
            /components/door/icon                | "door"                | door: bad icon
            /components/air/entity_category      | "config"              | air: bad entity_category
            /components/air/device_class         | "pm2_5"               | air: bad device_class
            /components/air/unit_of_measurement  | "\\u03bcg/m³"          | does not suit pm25
            /components/air/unit_of_measurement  |                       | air: unit - does not suit
            /components/air/state_class          | "total"               | air: state_class total does not suit
            /components/air/state_class          | "measurement_angle"   | air: measurement_angle needs
            /components/air/options              | ["low"]               | air: options need device_class enum
            /components/mood/options             | []                    | mood: bad options
            /components/mood/options             | ["None"]              | can never be the state
            /components/mood/unit_of_measurement | "%"                   | mood: unit % does not suit
            /components/key/event_types          |                       | key: missing event_types
            /components/key/device_class         | null                  | key: an event's device_class
            /components/key/device_class         | "doorbell"            | key: a doorbell needs
            /components/pump/command_topic       |                       | pump: missing command_topic
            /components/pump/command_topic       | "g/+"                 | pump: bad command_topic
            /components/dose/device_class        | "timestamp"           | dose: bad device_class
            /components/dose/device_class        | "volume"              | dose: unit - does not suit
            /components/dose/min                 | 100                   | dose: min must be below max
            /components/dose/step                | 0.0005                | dose: step must be
            /components/dose/mode                | "text"                | dose: bad mode
            /components/plan/options             |                       | plan: missing options
            /components/plan/options             | ["none"]              | can never be the state
            /components/note/max                 | 256                   | note: needs whole lengths
            /components/note/max                 | 254                   | note: needs whole lengths
            /components/note/pattern             | "("                   | note: bad pattern
            """)
    void findsEachKindOfFault(String path, String value, String fault) {
        var config = JSON.readTree(GOOD);
        int slash = path.lastIndexOf('/');
        var parent = (ObjectNode) config.at(path.substring(0, slash));
        if (value == null) {
            parent.remove(path.substring(slash + 1));
        } else {
            parent.set(path.substring(slash + 1), JSON.readTree(value));
        }

        assertThat(HomeAssistantRules.faultsOf(TOPIC, config)).anyMatch(found -> found.contains(fault));
    }
}
